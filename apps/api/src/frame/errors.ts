import { classifyDatabaseError } from '@longcheck/store/database-errors';
import { Refusal } from '@longcheck/store/refusal';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';

/** An answer that the caller can act on. The message gives the cause and the next step. */
export class ApiError extends Error {
  readonly status: number;
  readonly code: string;

  constructor(status: number, code: string, message: string) {
    super(message);
    this.status = status;
    this.code = code;
  }
}

/** A validation message lists every issue, and a large body can have millions. */
const MAX_MESSAGE_CHARACTERS = 1000;

const REFUSAL_STATUS: Record<Refusal['kind'], number> = {
  invalid: 400,
  'not-found': 404,
  conflict: 409,
  limit: 422,
};

export function handleError(error: unknown, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  const { status, code, message } = explain(error, request);
  if (status >= 500) {
    request.log.error({ err: error }, 'request failed');
  }
  if (status === 503) {
    reply.header('retry-after', 2);
  }
  return reply
    .status(status)
    .type('application/json')
    .send({ error: { code, message: message.slice(0, MAX_MESSAGE_CHARACTERS) } });
}

function explain(error: unknown, request: FastifyRequest): ApiError {
  if (error instanceof ApiError) {
    return error;
  }
  if (error instanceof Refusal) {
    return new ApiError(REFUSAL_STATUS[error.kind], error.kind, error.message);
  }
  const { statusCode = 500, message = '' } = error as Partial<FastifyError>;
  if (statusCode === 413) {
    const limit = request.routeOptions.bodyLimit;
    return new ApiError(413, 'too-large', `The request is larger than this route's limit of ${limit} bytes.`);
  }
  if (statusCode >= 400 && statusCode < 500) {
    return new ApiError(statusCode, 'invalid', `The request is not valid: ${message}`);
  }
  switch (classifyDatabaseError(error)) {
    case 'duplicate':
      return new ApiError(409, 'taken', 'That name or address is in use already. Choose another.');
    case 'disk-full':
      return new ApiError(
        507,
        'disk-full',
        "The server's disk is full. Ask its operator to free some space.",
      );
    case 'unavailable':
      return new ApiError(503, 'unavailable', 'The server cannot reach its database. Try again in a moment.');
    case undefined:
      return new ApiError(500, 'internal', `The server failed. Its log has the cause, under ${request.id}.`);
  }
}
