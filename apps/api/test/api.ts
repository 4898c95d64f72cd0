import { createSession } from '@longcheck/store/access/sessions';
import { createToken } from '@longcheck/store/access/tokens';
import { createTestDatabase, seedMember, seedProject } from '../../../packages/store/test/database.ts';
import { createApp } from '../src/app.ts';

/** The real API on a database of its own, with one project. Call `close` in `afterAll`. */
export async function createTestApi(overrides = {}, options = {}) {
  const { database, url, drop } = await createTestDatabase();
  const services = {
    database,
    publicUrl: 'http://longcheck.test',
    version: '0.0.0',
    limits: { requestsPerMinute: 1_000_000, projectStorageBytes: 1024 ** 3 },
    warnings: [],
    ...overrides,
  };
  const app = await createApp(services, options);
  const project = await seedProject(database);

  /** `await caller.get('/projects/-')` gives `{ status, body, headers }`. */
  function as(headers, remoteAddress = '127.0.0.1') {
    const send =
      (method) =>
      async (path, payload?, more = {}) => {
        const response = await app.inject({
          method,
          url: `/api/v1${path}`,
          payload,
          remoteAddress,
          headers: { ...headers, ...more },
        });
        const isJson = String(response.headers['content-type']).startsWith('application/json');
        return {
          status: response.statusCode,
          body: isJson ? response.json() : response.body,
          headers: response.headers,
        };
      };
    return {
      headers,
      get: send('GET'),
      post: send('POST'),
      put: send('PUT'),
      patch: send('PATCH'),
      delete: send('DELETE'),
    };
  }

  return {
    app,
    services,
    database,
    databaseUrl: url,
    ...project,
    as,
    nobody: as({}),
    addTeam: () => seedProject(database),
    async asToken(scope = 'upload', projectId = project.projectId) {
      const { secret } = await createToken(database, { projectId, name: scope, scope });
      return as({ authorization: `Bearer ${secret}` });
    },
    async asPerson(role = 'administrator', teamId = project.teamId) {
      const user = await seedMember(database, teamId, role);
      return {
        user,
        ...as({ cookie: `longcheck-session=${await createSession(database, user.id, 'password')}` }),
      };
    },
    close: async () => {
      await app.close();
      await drop();
    },
  };
}
