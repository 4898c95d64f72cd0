export const PROPERTIES = 500;
export const SOURCE_FILES = 200;
export const WEBHOOK = 'hook';

export interface Size {
  readonly commits: number;
  readonly failures: number;
}

const STATISTICS = {
  passed: 72_000,
  discarded: 0,
  failed: 0,
  targets: [],
  events: [],
  sizes: [72_000],
  strategies: [],
  samples: Array.from({ length: 50 }, (_, at) => ({
    printed: `[${at}]`,
    status: 'passed',
    strategy: 'plain',
    events: [],
    targets: [],
  })),
  timeline: Array.from({ length: 200 }, (_, at) => ({ runs: at * 360, seconds: at / 28, branches: at })),
};

const idOf = (kind: string, number: string): string => `left(md5('${kind}' || ${number}), 16)`;

/**
 * Fills the one project with the rows that years of use would leave, as making them through the API would take
 * days. Every commit has a campaign with every property. A failure fails on 10 commits and passes on the next 10
 * and on the last 5; one in 50 is still open, and fails on the last 20.
 */
export function seedStatements({ commits, failures }: Size): string {
  const project = `(select id from projects)`;
  const upload = `(select snapshot_id from uploaded)`;
  const lines = (count: number): string => `array(select generate_series(1, ${count}))`;
  return `
    set session_replication_role = replica;
    set work_mem = '256MB';
    create temporary table uploaded as select snapshot_id from campaigns;
    truncate commits cascade;

    insert into commits (key, project_id, id, sha, dirty, branches, message, author, committed_at, uploaded_at,
      snapshot_id, settings, previous_id, coverage) overriding system value
    select n, ${project}, 'c' || n, 'c' || n, false,
      array[case when n % 4 = 1 then 'topic-' || n / 40 else 'main' end], 'Change number ' || n, 'Ada', at, at, ${upload},
      '{}', nullif('c' || n - 1, 'c0'),
      '{"lines":30000,"coveredLines":20000,"baselineLines":16000,"branches":12000,"coveredBranches":8000,"baselineBranches":6000}'
    from generate_series(1, ${commits}) n, lateral (select now() - (${commits} - n) * interval '1 hour') moment(at);

    insert into campaigns (id, project_id, request_key, commit_key, snapshot_id, branch, base_key, files, settings, seed,
      sharing, state, budget_seconds, searched_seconds, runs, property_count, created_at, ended_at)
    select 'k' || key, project_id, id, key, snapshot_id, branches[1], nullif(key - 1, 0), '{}', '{}', 1, 'adaptive',
      'finished', 3600, 3600, 36000000, ${PROPERTIES}, uploaded_at, uploaded_at from commits;

    insert into slices (project_id, campaign_id, commit_key, snapshot_id, purpose, file, state, created_at, started_at, ended_at)
    select project_id, id, commit_key, snapshot_id, 'search', 'test/' || n || '.test.js', 'done', created_at, created_at, ended_at
    from campaigns, generate_series(1, 100) n where commit_key > ${commits - 500};

    insert into properties (project_id, id, lineage, file, name, position)
    select ${project}, ${idOf('p', 'n')}, ${idOf('p', 'n')}, 'test/part' || n / 10 || '.test.js',
      'the module > keeps its promise number ' || n, 0 from generate_series(0, ${PROPERTIES - 1}) n;

    insert into campaign_properties (campaign_id, project_id, id, turns, runs, seconds, recent_discoveries, covered_lines)
    select k.id, k.project_id, p.id, 5, 72000, 7.2, 0.5, 500 from campaigns k, properties p order by k.commit_key, p.id;

    update campaign_properties set statistics = '${JSON.stringify(STATISTICS)}'
    where campaign_id in (select id from campaigns where commit_key > ${commits - 10});

    insert into file_coverage
    select key, 'src/part' || n || '.js', ${lines(150)}, ${lines(60)}, ${lines(100)}, ${lines(40)}, ${lines(80)}, ${lines(30)}
    from commits, generate_series(0, ${SOURCE_FILES - 1}) n where key > ${commits - 200};

    insert into property_coverage
    select key, ${idOf('p', 'n')}, 'src/part' || (n + reach * 40) % ${SOURCE_FILES} || '.js',
      ${lines(100)}, ${lines(40)}, ${lines(80)}, ${lines(30)}
    from commits, generate_series(0, ${PROPERTIES - 1}) n, generate_series(0, 4) reach where key > ${commits - 20};

    insert into changed_lines select key, 'src/part' || n || '.js', ${lines(30)} from commits, generate_series(0, 4) n;

    create temporary table planned as
    select n, ${idOf('f', 'n')} as id, ${idOf('p', `n % ${PROPERTIES - 1}`)} as property, n % 50 = 0 as open,
      1 + (n::bigint * ${commits - 50} / ${failures}) as broke,
      '[{"items":[' || n || '],"coupon":"' || md5(n::text) || '"}]' as printed,
      'expected ' || n || ' to be at most the sum of the prices of the items in the cart' as message
    from generate_series(1, ${failures}) n;

    -- The tallies are kept by a trigger.
    set session_replication_role = origin;
    insert into failures (project_id, id, root_id, lineage, property_id, state, told, first_seen_at, last_seen_at,
      opened_at, best_example_id, kind, reproducible, counterexample, message, property_label, search_text, episodes,
      fixed_in, on_default_branch, branches)
    select p.project_id, f.id, f.id, property, property, case when open then 'open' else 'fixed' end,
      case when open then 'on-default' else 'fixed' end,
      c.uploaded_at, c.uploaded_at, c.uploaded_at, f.id, case when n % 20 = 7 then 'hang' else 'falsified' end, true,
      printed, f.message, file || ' ' || name, lower(concat_ws(' ', f.id, file, name, f.message, printed)),
      jsonb_build_array(jsonb_build_object('firstBadCommit', c.id, 'lastGoodCommit', c.previous_id, 'origin', 'exact',
        'fixedInCommit', fix)), fix, true, c.branches
    from planned f join properties p on p.id = property join commits c on c.key = broke,
      lateral (select case when not open then 'c' || broke + 10 end) fixed(fix);

    set session_replication_role = replica;

    insert into failure_examples (id, project_id, failure_id, tree_id, example, symptom, explanation, shrunk, reproducible, commit_key)
    select id, ${project}, id, id, jsonb_build_object('version', 1, 'tree', '[0,' || n || ']', 'printed', printed),
      jsonb_build_object('kind', 'falsified', 'signature', id, 'message', message, 'frames',
        '[{"functionName":"subject0","path":"src/part0.js","line":2,"column":1}]'::jsonb),
      '{"notes":[],"strategy":"plain","runsToFind":1,"freeArguments":[],"suspectLines":[]}', true, true, broke
    from planned;

    insert into failure_history (project_id, failure_id, kind)
    select ${project}, id, unnest(array['found', 'commented', 'assigned']) from planned;

    insert into verdicts
    select ${project}, id, tried, id, case when fails then 'fails' else 'passes' end, 3, case when fails then 3 else 0 end, 0, true,
      case when tried = broke then 'broke' when tried = broke + 10 and not open then 'fixed' end
    from planned, lateral (
      select generate_series(broke, broke + 19) union all
      select generate_series(${commits} - case when open then 19 else 4 end, ${commits})) commits(tried),
      lateral (select open or tried < broke + 10) outcome(fails)
    order by tried;

    insert into campaign_failures
    select 'k' || commit_key, failure_id, property from verdicts join planned on id = failure_id where outcome = 'fails';

    insert into webhooks (id, project_id, url, format, events, secret)
    select '${WEBHOOK}', ${project}, 'http://127.0.0.1/hook', 'json', '{failure.new}', 'unused';

    insert into deliveries (webhook_id, event, failure, state, attempts, created_at, next_attempt_at)
    select '${WEBHOOK}', 'failure.new', jsonb_build_object('id', id, 'message', message), 'delivered',
      jsonb_build_array(jsonb_build_object('at', now(), 'status', 200, 'error', null)), now() - n * interval '1 second', null
    from planned where n <= ${failures / 10};

    insert into users (id, email, name) select 'u' || n, n || '@example.test', 'Person ' || n from generate_series(1, 100) n;
    insert into memberships select team_id, 'u' || n, 'member' from projects, generate_series(1, 100) n;

    insert into invitations (team_id, invited_by, email, role, secret_hash, expires_at)
    select team_id, 'u1', 'invited' || n || '@example.test', 'member', md5(n::text), now() + interval '1 day'
    from projects, generate_series(1, 20) n;

    insert into tokens (project_id, name, scope, secret_hash, ending)
    select ${project}, 'Token ' || n, 'replay', md5(n::text), 'abcd' from generate_series(1, 100) n;

    insert into audit_entries (team_id, project_id, actor_kind, actor_name, action, subject)
    select case when n % 2 = 0 then team_id end, id, 'user', 'Ada', 'campaign.extend', 'k' || n
    from projects, generate_series(1, ${failures}) n;

    update project_states set linked_version = history_version, examples_version = examples_version + 1;`;
}
