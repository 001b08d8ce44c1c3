export { type Consulted, Plugins, type Question } from './plugins.js';
