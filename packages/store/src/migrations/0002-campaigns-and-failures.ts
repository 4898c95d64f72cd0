import type { Migration } from './migration.ts';

export const campaignsAndFailures: Migration = {
  name: '0002-campaigns-and-failures',
  statements: `
    create function sorted_union(integer[], integer[]) returns integer[] language sql immutable parallel safe
      as $$ select array(select distinct unnest($1 || $2) order by 1) $$;

    create table project_states (
      project_id text primary key references projects on delete cascade,
      default_branch text,
      default_branch_chosen boolean not null default false,
      max_campaign_seconds integer,
      max_workers integer,
      snapshot_days integer not null default 30,
      detail_days integer not null default 90,
      -- These go up with each change, so that what is derived from them can be cached.
      history_version bigint not null default 0,
      linked_version bigint not null default 0,
      examples_version bigint not null default 0
    );

    -- Git's own graph, commits that were never uploaded included.
    create table ancestors (
      project_id text not null references projects on delete cascade,
      sha text not null,
      parents text[] not null,
      primary key (project_id, sha)
    );

    create table commits (
      key bigint generated always as identity primary key,
      project_id text not null references projects on delete cascade,
      id text not null,
      sha text not null,
      dirty boolean not null,
      branches text[] not null,
      message text not null default '',
      author text not null default '',
      committed_at timestamptz not null default now(),
      -- Null for a commit that only an ordinary test run has named.
      uploaded_at timestamptz,
      -- Null once it can no longer be run.
      snapshot_id text,
      settings jsonb,
      base_sha text,
      previous_id text,
      coverage jsonb,
      detail_dropped boolean not null default false,
      unique (project_id, id)
    );
    create index on commits (project_id, committed_at, key) where uploaded_at is not null;

    create table changed_lines (
      commit_key bigint not null references commits on delete cascade,
      path text not null,
      lines integer[] not null
    );
    -- A path can be longer than an index entry.
    create unique index on changed_lines (commit_key, md5(path));

    create table campaigns (
      id text primary key default new_id(),
      project_id text not null references projects on delete cascade,
      request_key text not null,
      commit_key bigint not null references commits on delete cascade,
      snapshot_id text not null,
      branch text,
      base jsonb,
      base_key bigint references commits on delete set null,
      files text[] not null,
      settings jsonb not null,
      seed integer not null,
      sharing text not null,
      state text not null default 'listing',
      paused boolean not null default false,
      reason text,
      replaced_by text,
      budget_seconds float8,
      -- Given to slices, whether they have run yet or not.
      granted_seconds float8 not null default 0,
      searched_seconds float8 not null default 0,
      runs bigint not null default 0,
      slice_count integer not null default 0,
      -- Null until its files have been listed.
      property_count integer,
      created_at timestamptz not null default clock_timestamp(),
      finishing_at timestamptz,
      ended_at timestamptz,
      unique (project_id, request_key)
    );
    create index on campaigns (project_id, created_at);
    create index on campaigns (commit_key);
    create index on campaigns (base_key);
    create index on campaigns (project_id) where ended_at is null;

    create table campaign_problems (
      campaign_id text not null references campaigns on delete cascade,
      kind text not null,
      file text not null,
      name text,
      message text not null,
      output text not null
    );
    create unique index on campaign_problems (campaign_id, kind, md5(file), md5(coalesce(name, '')));

    create table properties (
      project_id text not null references projects on delete cascade,
      id text not null,
      -- The id that it first had. Its corpus and failures are kept under that, and so survive a rename.
      lineage text not null,
      file text not null,
      name text not null,
      position bigint not null,
      fingerprint text,
      primary key (project_id, id)
    );
    create index on properties (project_id, lineage);

    create table campaign_properties (
      campaign_id text not null references campaigns on delete cascade,
      project_id text not null,
      id text not null,
      state text not null default 'active',
      is_new boolean not null default false,
      reaches_change boolean not null default false,
      turns integer not null default 0,
      missed_turns integer not null default 0,
      -- The time that it was granted, each second divided by its weight at the time.
      weighted_seconds float8 not null default 0,
      runs bigint not null default 0,
      seconds float8 not null default 0,
      recent_discoveries float8 not null default 0,
      recent_branches float8 not null default 0,
      covered_lines integer not null default 0,
      baseline_lines integer not null default 0,
      covered_branches integer not null default 0,
      baseline_branches integer not null default 0,
      warnings jsonb not null default '[]',
      statistics jsonb,
      primary key (campaign_id, id)
    );
    create index on campaign_properties (project_id, id);

    create table corpus (
      project_id text not null references projects on delete cascade,
      lineage text not null,
      id text not null,
      size integer not null,
      branch text,
      example jsonb not null,
      primary key (project_id, lineage, id)
    );

    create table file_coverage (
      commit_key bigint not null references commits on delete cascade,
      path text not null,
      lines integer[] not null default '{}',
      branch_lines integer[] not null default '{}',
      covered_lines integer[] not null default '{}',
      covered_branches integer[] not null default '{}',
      baseline_lines integer[] not null default '{}',
      baseline_branches integer[] not null default '{}'
    );
    create unique index on file_coverage (commit_key, md5(path));

    create table property_coverage (
      commit_key bigint not null references commits on delete cascade,
      property_id text not null,
      path text not null,
      covered_lines integer[] not null,
      covered_branches integer[] not null,
      baseline_lines integer[] not null,
      baseline_branches integer[] not null
    );
    create unique index on property_coverage (commit_key, property_id, md5(path));

    -- What was last added to a commit's coverage, because most slices report the same again.
    create table coverage_digests (
      commit_key bigint not null references commits on delete cascade,
      subject text not null,
      digest text not null,
      primary key (commit_key, subject)
    );

    create table line_examples (
      commit_key bigint not null references commits on delete cascade,
      property_id text not null,
      path text not null,
      -- Each row begins with a line of its own, which bounds their number.
      first_line integer not null,
      lines integer[] not null,
      printed text not null
    );
    create unique index on line_examples (commit_key, md5(path), property_id, first_line);

    create table slices (
      id text primary key default new_id(),
      project_id text not null references projects on delete cascade,
      -- Null for a probe, which tries failures on a commit for no campaign in particular.
      campaign_id text references campaigns on delete cascade,
      commit_key bigint not null references commits on delete cascade,
      snapshot_id text not null,
      purpose text not null,
      file text not null,
      seed integer not null default 0,
      state text not null default 'waiting',
      attempts integer not null default 0,
      strikes integer not null default 0,
      worker_id text,
      worker_name text,
      granted_seconds float8 not null default 0,
      searched_seconds float8 not null default 0,
      -- The properties that a replay met, and whether its file failed to load.
      met text[] not null default '{}',
      load_error text,
      error text,
      created_at timestamptz not null default clock_timestamp(),
      offered_at timestamptz,
      started_at timestamptz,
      lease_ends_at timestamptz,
      ended_at timestamptz
    );
    create index on slices (campaign_id, created_at);
    create index on slices (commit_key);
    create index on slices (project_id, created_at);
    create index on slices (project_id) where ended_at is null;

    -- These three hold rows only while their slice waits or runs.
    create table slice_assignments (
      slice_id text not null references slices on delete cascade,
      property_id text not null,
      position integer not null,
      seconds float8 not null,
      first boolean not null,
      progress_runs bigint not null default 0,
      progress_seconds float8 not null default 0,
      primary key (slice_id, property_id)
    );

    create table slice_targets (
      slice_id text not null references slices on delete cascade,
      failure_id text not null,
      property_id text not null,
      -- The failure's generation when the slice read its examples.
      generation integer not null default 0,
      primary key (slice_id, failure_id)
    );

    create table slice_verdicts (
      slice_id text not null references slices on delete cascade,
      property_id text not null,
      tree_id text not null,
      result jsonb not null,
      primary key (slice_id, property_id, tree_id)
    );

    create table failures (
      project_id text not null references projects on delete cascade,
      id text not null,
      -- Its own id, unless it was merged. A merge changes nothing else, so it can be undone.
      root_id text not null,
      lineage text not null,
      property_id text not null,
      -- Goes up when its examples stop showing it and others take over. An earlier pass says nothing of those.
      generation integer not null default 0,
      version integer not null default 0,
      state text not null default 'open',
      mute_reason text,
      muted_until timestamptz,
      status text not null generated always as (case when mute_reason is null then state else 'muted' end) stored,
      assignee_id text references users on delete set null,
      shrinking_in text,
      needs_review boolean not null default false,
      announced boolean not null default false,
      -- Passes on the commits with keys in this range were overruled by a person.
      overruled_from bigint,
      overruled_to bigint,
      first_seen_at timestamptz not null default clock_timestamp(),
      last_seen_at timestamptz not null default clock_timestamp(),
      opened_at timestamptz not null default clock_timestamp(),
      -- From its best example.
      best_example_id text,
      kind text not null,
      reproducible boolean not null default false,
      counterexample text not null default '',
      message text not null default '',
      truncated boolean not null default false,
      property_label text not null default '',
      search_text text not null default '',
      -- From its verdicts.
      episodes jsonb not null default '[]',
      fixed_in text,
      on_default_branch boolean not null default false,
      branches text[] not null default '{}',
      fixed_on_branches jsonb not null default '[]',
      primary key (project_id, id)
    );
    create index on failures (project_id, root_id);
    create index on failures (project_id) where root_id <> id;
    create index on failures (project_id, lineage);
    create index on failures (project_id, status, first_seen_at, id) include (opened_at) where root_id = id;
    create index on failures (project_id, first_seen_at, id) where root_id = id;
    create index on failures (project_id, last_seen_at, id) where root_id = id;
    create index on failures (project_id, property_label collate "C", id collate "C") where root_id = id;
    create index on failures (project_id) where needs_review;
    create index on failures (shrinking_in) where shrinking_in is not null;
    create index on failures (muted_until) where muted_until is not null;
    create index on failures (assignee_id) where assignee_id is not null;

    create table failure_signatures (
      project_id text not null,
      -- The digest of a lineage and a signature.
      id text not null,
      failure_id text not null,
      primary key (project_id, id),
      foreign key (project_id, failure_id) references failures on delete cascade
    );
    create index on failure_signatures (project_id, failure_id);

    create table failure_examples (
      id text primary key default new_id(),
      project_id text not null,
      failure_id text not null,
      tree_id text not null,
      example jsonb not null,
      symptom jsonb not null,
      explanation jsonb not null,
      shrunk boolean not null,
      reproducible boolean not null,
      -- An ordinary test run met it twice, and no replay has spoken against it, so it is taken to reproduce.
      presumed boolean not null default false,
      -- False when it no longer showed the failure on a commit where another example did.
      current boolean not null default true,
      rank integer not null default 0,
      commit_key bigint references commits on delete set null,
      seed integer,
      created_at timestamptz not null default clock_timestamp(),
      unique (project_id, failure_id, tree_id),
      foreign key (project_id, failure_id) references failures on delete cascade
    );
    create index on failure_examples (commit_key);

    create table verdicts (
      project_id text not null,
      failure_id text not null,
      commit_key bigint not null references commits on delete cascade,
      root_id text not null,
      outcome text not null,
      attempts integer not null,
      failed_attempts integer not null,
      generation integer not null,
      -- False where it was only seen, by a search or an ordinary test run.
      replayed boolean not null,
      -- 'broke' or 'fixed', on the commits where an episode begins and ends.
      turn text,
      primary key (project_id, failure_id, commit_key),
      foreign key (project_id, failure_id) references failures on delete cascade
    );
    create index on verdicts (commit_key, outcome) include (root_id, turn);
    create index on verdicts (commit_key, turn) include (root_id) where turn is not null;

    create table campaign_failures (
      campaign_id text not null references campaigns on delete cascade,
      failure_id text not null,
      property_id text not null,
      primary key (campaign_id, failure_id)
    );

    create table failure_history (
      id bigint generated always as identity primary key,
      project_id text not null,
      failure_id text not null,
      kind text not null,
      actor text,
      text text,
      commit_id text,
      other_failure text,
      request_key text,
      at timestamptz not null default clock_timestamp(),
      unique (project_id, failure_id, request_key),
      foreign key (project_id, failure_id) references failures on delete cascade
    );

    create table workers (
      id text primary key,
      name text not null,
      capacity integer not null,
      sandboxed boolean not null,
      started_at timestamptz not null default now(),
      seen_at timestamptz not null default now()
    );

    create table webhooks (
      id text primary key default new_id(),
      project_id text not null references projects on delete cascade,
      url text not null,
      format text not null,
      events text[] not null,
      -- Signing needs the secret itself, so it cannot be stored as a hash.
      secret text not null,
      created_at timestamptz not null default clock_timestamp()
    );
    create index on webhooks (project_id);

    create table deliveries (
      id text primary key default new_id(),
      webhook_id text not null references webhooks on delete cascade,
      event text not null,
      failure jsonb,
      state text not null default 'pending',
      attempts jsonb not null default '[]',
      created_at timestamptz not null default clock_timestamp(),
      next_attempt_at timestamptz default now()
    );
    create index on deliveries (webhook_id, created_at);
    create index on deliveries (next_attempt_at) where next_attempt_at is not null;
  `,
};
