/** The SQLSTATE of a database error, or the system's code for a failed connection or file operation. */
export function errorCodeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && error.message === '') return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

const LOST_CONNECTION = /^(CONNECT(ION)?_\w+|ECONN\w+|EPIPE|ETIMEDOUT|E\w+UNREACH|ENOTFOUND|EAI_AGAIN|08...|57P0.)$/;
const OUT_OF_RESOURCES_OR_LOCKED = /^(53...|55P03|40001|40P01)$/;
const REFUSED_DATA = /^(22|23|54)...$/;

export function isConnectionLost(error: unknown): boolean {
  const code = errorCodeOf(error) ?? '';
  const socketIsGone = code === 'ENOENT' && error instanceof Error && 'syscall' in error && error.syscall === 'connect';
  return socketIsGone || LOST_CONNECTION.test(code);
}

/** Whether the same work may well succeed a little later. */
export function isTransient(error: unknown): boolean {
  return isConnectionLost(error) || OUT_OF_RESOURCES_OR_LOCKED.test(errorCodeOf(error) ?? '');
}

/** Whether PostgreSQL objected to the values themselves: malformed, too large, or against a constraint. */
export function isRefusedData(error: unknown): boolean {
  return REFUSED_DATA.test(errorCodeOf(error) ?? '');
}
