import type { Migration } from './migration.ts';

/** Adds the rows of `changed`, each with the weight `sign`, to the tallies. */
const tally = (changed: string): string => `
  insert into failure_tallies as known (project_id, branch, status, kind, assignee_id, count)
  select project_id, branch, status, kind, coalesce(assignee_id, ''), sum(sign)
  from (${changed}) changed, lateral (select distinct unnest(branches || ''::text)) listed(branch)
  where is_root group by 1, 2, 3, 4, 5 having sum(sign) <> 0 order by 1, 2, 3, 4, 5
  on conflict (project_id, branch, status, kind, assignee_id) do update set count = known.count + excluded.count`;

const rowsOf = (table: string, sign: number): string =>
  `select project_id, is_root, branches, status, kind, assignee_id, ${sign} as sign from ${table}`;

export const largeProjects: Migration = {
  name: '0003-large-projects',
  statements: `
    -- Postgres takes "root_id = id" to hold for one row in 200, and plans for that. Of a column it has statistics.
    drop index failures_project_id_idx, failures_project_id_status_first_seen_at_id_opened_at_idx,
      failures_project_id_first_seen_at_id_idx, failures_project_id_last_seen_at_id_idx,
      failures_project_id_property_label_id_idx;
    alter table failures add is_root boolean not null generated always as (root_id = id) stored;
    create index on failures (project_id) include (id, root_id) where not is_root;
    create index on failures (project_id, status, first_seen_at, id) where is_root;
    create index on failures (project_id, first_seen_at, id) where is_root;
    create index on failures (project_id, last_seen_at, id) where is_root;
    create index on failures (project_id, property_label collate "C", id collate "C") where is_root;

    -- How many failures there are of each sort, so that no total reads a project's whole history.
    create table failure_tallies (
      project_id text not null references projects on delete cascade,
      -- Empty for the whole project.
      branch text not null,
      status text not null,
      kind text not null,
      -- Empty for nobody.
      assignee_id text not null,
      count integer not null,
      primary key (project_id, branch, status, kind, assignee_id)
    );
    ${tally(rowsOf('failures', 1))};

    -- A failure is deleted only with its project, which takes the tallies too.
    create function tally_failures() returns trigger language plpgsql as $$
    begin
      if tg_op = 'INSERT' then
        ${tally(rowsOf('added', 1))};
      elsif exists (select from added) then
        ${tally(`${rowsOf('added', 1)} union all ${rowsOf('removed', -1)}`)};
      end if;
      return null;
    end $$;
    create trigger tally_inserts after insert on failures
      referencing new table as added for each statement execute function tally_failures();
    create trigger tally_updates after update on failures
      referencing old table as removed new table as added for each statement execute function tally_failures();

    create index on failures (project_id, opened_at) where is_root and status = 'open';
    create index on failures (project_id, kind) where is_root;
    create index on failures using gin (branches) with (gin_pending_list_limit = 256) where is_root;
    create index on verdicts (commit_key, root_id collate "C") where outcome in ('fails', 'flaky');

    -- Not every Postgres has the extension, or lets its users add it. Search gives the same answers without it.
    do $$
    begin
      create extension if not exists pg_trgm;
      execute format(
        'create index failures_search on failures using gin (search_text %s.gin_trgm_ops)
          with (gin_pending_list_limit = 256) where is_root',
        (select extnamespace::regnamespace from pg_extension where extname = 'pg_trgm'));
    exception when insufficient_privilege or undefined_file or feature_not_supported then
      null;
    end $$;

    update verdicts v set turn = 'fixed-on-branch'
    from failures f cross join jsonb_to_recordset(f.fixed_on_branches) as fix(commit text)
    join commits c on c.id = fix.commit
    where f.is_root and f.fixed_on_branches <> '[]' and c.project_id = f.project_id
      and (v.commit_key, v.root_id) = (c.key, f.id) and v.turn is null;

    analyze failures (is_root);
  `,
};
