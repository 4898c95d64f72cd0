import type { Migration } from './migration.ts';

/** As in the migration before, less the failures of uncommitted changes. */
const tally = (changed: string): string => `
  insert into failure_tallies as known (project_id, branch, status, kind, assignee_id, count)
  select project_id, branch, status, kind, coalesce(assignee_id, ''), sum(sign)
  from (${changed}) changed, lateral (select distinct unnest(branches || ''::text)) listed(branch)
  group by 1, 2, 3, 4, 5 having sum(sign) <> 0 order by 1, 2, 3, 4, 5
  on conflict (project_id, branch, status, kind, assignee_id) do update set count = known.count + excluded.count`;

const rowsOf = (table: string, sign: number): string => `
  select project_id, branches, status, kind, assignee_id, ${sign} as sign from ${table}
  where is_root and authors is null`;

export const evidence: Migration = {
  name: '0004-evidence',
  statements: `
    alter table commits add checkouts text[] not null default '{}';

    alter table failures
      add cause jsonb,
      -- The commits showed it to be another bug than one that no code tells it from.
      add set_apart boolean not null default false,
      -- The first failure with its cause. Null while it is the only one.
      add group_id text,
      -- Null for the team's. Otherwise only uncommitted changes have shown it, those of these checkouts.
      add authors text[],
      add removed_in text,
      add muted_by_service boolean not null default false,
      add doubt jsonb,
      -- What webhooks last said of it: 'on-branch', 'on-default' or 'fixed'.
      add told text;
    create index on failures (project_id, group_id) where group_id is not null;
    create index on failures (project_id) where authors is not null;
    update failures
    set told = case when state = 'fixed' then 'fixed' when on_default_branch then 'on-default' else 'on-branch' end
    where announced;
    alter table failures drop announced;

    create or replace function tally_failures() returns trigger language plpgsql as $$
    begin
      if tg_op = 'INSERT' then
        ${tally(rowsOf('added', 1))};
      elsif exists (select from added) then
        ${tally(`${rowsOf('added', 1)} union all ${rowsOf('removed', -1)}`)};
      end if;
      return null;
    end $$;

    -- Two causes can throw in one place.
    alter table failure_signatures drop constraint failure_signatures_pkey, add primary key (project_id, id, failure_id);

    alter table verdicts
      -- What each example did, by its tree's id.
      add runs jsonb not null default '{}',
      add environments jsonb not null default '[]',
      add replayed_at timestamptz,
      add replay_outcome text;

    -- Examples that may belong to a stored failure, until they have been run on other commits.
    create table waiting_examples (
      id bigint generated always as identity primary key,
      project_id text not null,
      -- The likeliest failure. Its replays take the example along.
      failure_id text not null,
      tree_id text not null,
      property_id text not null,
      finding jsonb not null,
      stage text not null,
      commit_key bigint references commits on delete cascade,
      campaign_id text references campaigns on delete set null,
      slice_id text,
      seed integer,
      -- What it did, by the commit's key.
      runs jsonb not null default '{}',
      foreign key (project_id, failure_id) references failures on delete cascade
    );
    create unique index on waiting_examples (project_id, failure_id, tree_id, coalesce(commit_key, 0));
    create index on waiting_examples (campaign_id);

    -- A vanished test's failure is tried in each property that may have taken its place.
    alter table slice_targets drop constraint slice_targets_pkey, add primary key (slice_id, failure_id, property_id),
      -- The examples that the slice was given. Null until a worker has it.
      add tree_ids text[],
      -- Whether the failure is to be judged again, whatever the result.
      add awaited boolean not null default false;

    -- The lineages whose examples fail in it as they did before. Null unless they were tried.
    alter table campaign_properties add resembles text[];

    -- The blame is null until it has been settled.
    alter table campaign_failures add blame text, add blame_reason text, add variants integer not null default 0;
    create index on campaign_failures (failure_id) where blame is null;
    update campaign_failures cf set blame = case
      when (not root.reproducible and root.on_default_branch and root.opened_at < c.uploaded_at) or exists (
        select from verdicts v where v.commit_key = k.base_key and v.root_id = root.id and outcome in ('fails', 'flaky'))
      then 'old' else 'new' end
    from campaigns k, commits c, failures f, failures root
    where k.id = cf.campaign_id and k.ended_at is not null and c.key = k.commit_key
      and (f.project_id, f.id) = (k.project_id, cf.failure_id) and (root.project_id, root.id) = (f.project_id, f.root_id);
  `,
};
