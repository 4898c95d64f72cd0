import { applyRetention } from '@longcheck/store/retention/retention';
import { expect, test } from 'vitest';
import { bug, infoOf, SOURCE, suiteWith } from './scripted-suite.ts';
import { useService } from './service.ts';

const service = useService();

async function age(days) {
  const earlier = `${days} days`;
  await service.sql`update commits set uploaded_at = uploaded_at - ${earlier}::interval`;
  await service.sql`update campaigns set ended_at = ended_at - ${earlier}::interval`;
  await service.sql`update slices set created_at = created_at - ${earlier}::interval`;
  await service.sql`update snapshots set created_at = created_at - ${earlier}::interval`;
  await applyRetention(service.api.database);
}

test('snapshots go first and detail later; failures, totals, the default branch and what is in use stay', async () => {
  const project = await service.newProject();
  await project.upload('a', suiteWith());
  const { campaign } = await project.upload('x<a', suiteWith({ bugs: [bug(10)] }), { branch: 'x' });
  await project.start('y<a', suiteWith({ corpus: [1] }), { branch: 'y', seconds: null });
  await project.post(`/failures/${(await project.onlyFailure()).id}/comments`, { text: 'Mine.' });
  const { examples, ...failure } = await project.onlyFailure();
  const { coverage } = await project.get('/commits/x');
  const hasText = async (commit) =>
    (await project.get(`/commits/${commit}/source?path=${SOURCE}`)).text !== null;

  await age(29);
  expect(await hasText('x')).toBe(true);
  await age(2);
  expect([await hasText('a'), await hasText('x'), await hasText('y')]).toEqual([true, false, true]);
  expect(await service.sql`select id from snapshots`).toHaveLength(2);
  expect((await project.get('/commits/x/coverage')).files).toHaveLength(1);

  await age(60);
  expect(await project.get('/commits/x/coverage')).toEqual({ totals: coverage, files: [] });
  expect(await project.get(`/properties/${infoOf('total').id}?commit=x`)).toMatchObject({
    runs: 1000,
    timeline: [],
  });
  expect((await project.get(`/campaigns/${campaign.id}/slices`)).total).toBe(0);
  expect((await project.get('/commits/a/coverage')).files).toHaveLength(1);
  expect(await project.onlyFailure()).toMatchObject({
    ...failure,
    examples: [{ example: examples[0].example }],
  });
  const extend = { action: 'extend', seconds: 5 };
  expect((await project.person.post(project.path(`/campaigns/${campaign.id}/control`), extend)).status).toBe(
    409,
  );
});
