// The public surface of `longcheck/http`.
export type { ApiResponse } from './http/handlers.ts';
export { operations } from './http/operations.ts';
export type { ApiOperation, OperationsOptions } from './http/operations.ts';
export type { ApiRequest } from './http/requests.ts';
