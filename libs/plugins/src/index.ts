export { Plugins } from './plugins.js';
