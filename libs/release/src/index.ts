import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);
const root = dirname(require.resolve('#package.json'));

export const VERSION = (require('#package.json') as { version: string }).version;

/** The path of a file that ships with the package, whether it runs from source or compiled. */
export function shippedFile(...path: string[]): string {
  return join(root, ...path);
}
