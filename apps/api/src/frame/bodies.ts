import { DecodeError, decodeValue, parseBoundedJson } from '@longcheck/protocol/bounded-json';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { ApiError } from './errors.ts';

/** Room for the changed lines of a very large commit. */
const MAX_BODY_VALUES = 1_000_000;

/** Bodies are JSON, or a stream that the route reads itself. A form, which any site can post, is refused. */
export function addBodyParsers(app: FastifyInstance): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser(
    'application/json',
    { parseAs: 'buffer' },
    async (_: FastifyRequest, body: Buffer) => {
      try {
        return body.length === 0 ? undefined : parseBoundedJson(body, MAX_BODY_VALUES);
      } catch (error) {
        throw refuse('body', error);
      }
    },
  );
  app.addContentTypeParser(['application/gzip', 'application/octet-stream'], async () => undefined);
  app.setValidatorCompiler<z.ZodType>(({ schema, httpPart }) => (value: unknown) => {
    try {
      return { value: decodeValue(schema, value) };
    } catch (error) {
      return { error: refuse(httpPart ?? 'request', error) };
    }
  });
}

function refuse(part: string, error: unknown): Error {
  if (error instanceof DecodeError) {
    return new ApiError(400, 'invalid', `The request is not valid: in its ${part}, ${error.message}.`);
  }
  throw error;
}
