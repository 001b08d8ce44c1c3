export type { Attempt, CodeFlow } from './code-flow.js';
export { IdentityProvider } from './identity-provider.js';
export { type ProviderSettings, readIssuer, readRoleMap } from './settings.js';
