export { IdentityProvider } from './identity-provider.js';
export { type ProviderSettings, readIssuer, readRoleMap } from './settings.js';
