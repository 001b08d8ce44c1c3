export type { Arrival } from './arrival.js';
export { Deposits } from './deposits.js';
export { Intake, type Outcome as IntakeOutcome } from './intake.js';
export { DepositSteward } from './steward.js';
export { placeFiles, type Placing } from './placing.js';
