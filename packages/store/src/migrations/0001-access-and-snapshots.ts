import type { Migration } from './migration.ts';

export const accessAndSnapshots: Migration = {
  name: '0001-access-and-snapshots',
  statements: `
    create function new_id() returns text language sql volatile
      as $$ select left(encode(sha256(uuid_send(gen_random_uuid())), 'hex'), 16) $$;

    create table teams (
      id text primary key default new_id(),
      name text not null unique,
      created_at timestamptz not null default now()
    );

    create table users (
      id text primary key default new_id(),
      email text unique,
      name text not null,
      password_hash text,
      operator boolean not null default false,
      oidc_issuer text,
      oidc_subject text,
      created_at timestamptz not null default now(),
      unique (oidc_issuer, oidc_subject)
    );

    create table memberships (
      team_id text not null references teams on delete cascade,
      user_id text not null references users on delete cascade,
      role text not null check (role in ('viewer', 'member', 'administrator')),
      primary key (team_id, user_id)
    );
    create index on memberships (user_id);

    create table sessions (
      secret_hash text primary key,
      user_id text not null references users on delete cascade,
      method text not null,
      created_at timestamptz not null default now(),
      expires_at timestamptz not null
    );
    create index on sessions (user_id);

    create table sign_in_links (
      secret_hash text primary key,
      user_id text not null references users on delete cascade,
      expires_at timestamptz not null
    );

    create table sign_in_attempts (
      key text primary key,
      count integer not null,
      expires_at timestamptz not null
    );

    create table invitations (
      id text primary key default new_id(),
      team_id text not null references teams on delete cascade,
      invited_by text not null references users on delete cascade,
      email text not null,
      role text not null check (role in ('viewer', 'member', 'administrator')),
      secret_hash text not null unique,
      created_at timestamptz not null default now(),
      expires_at timestamptz not null,
      unique (team_id, email)
    );

    create table projects (
      id text primary key default new_id(),
      team_id text not null references teams,
      name text not null,
      created_at timestamptz not null default now(),
      unique (team_id, name)
    );

    create table tokens (
      id text primary key default new_id(),
      project_id text not null references projects on delete cascade,
      name text not null,
      scope text not null check (scope in ('replay', 'report', 'upload')),
      secret_hash text not null unique,
      ending text not null,
      created_at timestamptz not null default now(),
      expires_at timestamptz,
      revoked_at timestamptz,
      last_used_at timestamptz
    );
    create index on tokens (project_id);

    -- No references: an entry outlives what it is about.
    create table audit_entries (
      id bigint generated always as identity primary key,
      at timestamptz not null default now(),
      team_id text,
      project_id text,
      actor_kind text not null,
      actor_id text,
      actor_name text not null,
      action text not null,
      subject text not null,
      address text
    );
    create index on audit_entries (team_id, id);

    -- Projects never share a blob, so that a hash tells nothing about another project.
    create table blobs (
      id bigint generated always as identity primary key,
      project_id text not null references projects on delete cascade,
      hash text,
      size bigint not null,
      stored_size bigint not null,
      used_at timestamptz not null default now(),
      unique (project_id, hash)
    );

    create table blob_chunks (
      blob_id bigint not null references blobs on delete cascade,
      position integer not null,
      data bytea not null,
      primary key (blob_id, position)
    );
    -- The data is gzip already.
    alter table blob_chunks alter column data set storage external;

    -- The sum of a project's blobs, kept up to date so that each write can be checked against the limit.
    create table project_storage (
      project_id text primary key references projects on delete cascade,
      bytes bigint not null
    );

    create table snapshots (
      project_id text not null references projects on delete cascade,
      id text not null,
      files integer not null,
      bytes bigint not null,
      blob_ids bigint[] not null,
      created_at timestamptz not null default now(),
      primary key (project_id, id)
    );
  `,
};
