import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { describeCheckout } from '../src/git/checkout.ts';
import { temporaryFolder } from './support/project.ts';

/** `main` has moved on since `feature` left it, and HEAD is a detached merge of the two. */
function pullRequest() {
  const repository = temporaryFolder().init().write({ 'a.js': '1\n2\n3\n' });
  const fork = repository.commit('start');
  repository.git('checkout', '-q', '-b', 'feature');
  const head = repository.write({ 'a.js': '1\ntwo\n3\n' }).commit('change');
  repository.git('checkout', '-q', 'main');
  const base = repository.write({ 'b.js': '1\n' }).commit('other');
  repository.git('checkout', '-q', '--detach');
  repository.git('merge', '-q', '--no-ff', '-m', 'merge', 'feature');
  return { repository, fork, head, base, merge: repository.git('rev-parse', 'HEAD') };
}

function github(request: ReturnType<typeof pullRequest>, headRepository = 'us/app') {
  const event = {
    repository: { default_branch: 'main' },
    pull_request: {
      number: 7,
      head: { sha: request.head, ref: 'feature', repo: { full_name: headRepository } },
      base: { sha: request.fork, ref: 'main', repo: { full_name: 'us/app' } },
    },
  };
  return {
    GITHUB_ACTIONS: 'true',
    GITHUB_EVENT_NAME: 'pull_request',
    GITHUB_EVENT_PATH: join(temporaryFolder().write({ 'event.json': event }).path, 'event.json'),
    GITHUB_SHA: request.merge,
    GITHUB_REF: 'refs/pull/7/merge',
    GITHUB_HEAD_REF: 'feature',
    GITHUB_BASE_REF: 'main',
  };
}

describe('from git', () => {
  test('commit, branch, ancestry and changed lines, relative to the project', () => {
    const repository = temporaryFolder().init().write({ 'web/a "b".js': '1\n2\n3\n4\n5\n', 'other.js': '' });
    const first = repository.commit('first');
    const second = repository
      .write({ 'web/a "b".js': '1\n++ x.js\n3\n4\n', 'other.js': '1' })
      .commit('second');
    expect(describeCheckout(join(repository.path, 'web'), {}, {})).toMatchObject({
      commit: {
        sha: second,
        branch: 'main',
        dirty: false,
        message: 'second',
        author: 'Test',
        ancestry: [
          { sha: second, parents: [first] },
          { sha: first, parents: [] },
        ],
      },
      changedLines: [{ path: 'a "b".js', lines: [2, 4] }],
    });
  });

  test('edited and new code make a tree dirty, reports and lock files do not', () => {
    const repository = temporaryFolder().init().write({ 'a.js': '', 'package-lock.json': '' });
    repository.commit('first');
    const checkout = () => describeCheckout(repository.path, {}, {});
    repository.write({ 'report.xml': '', 'package-lock.json': '{}', 'node_modules/x/index.js': '' });
    expect(checkout().commit.dirty).toBe(false);
    repository.write({ 'b.js': '1\n2\n' });
    expect(checkout()).toMatchObject({
      commit: { dirty: true },
      changedLines: [{ path: 'b.js', lines: [1, 2] }],
    });
  });

  test('--base is where the branch left it', () => {
    const { repository, fork } = pullRequest();
    repository.git('checkout', '-q', 'feature');
    expect(describeCheckout(repository.path, { base: 'main' }, {}).base).toEqual({
      sha: fork,
      branch: 'main',
    });
  });

  test('with no repository, or no commit, the flags must name the version', () => {
    const folder = temporaryFolder();
    expect(() => describeCheckout(folder.path, {}, {})).toThrow('is not in a git repository');
    expect(describeCheckout(folder.path, { commit: 'v1', branch: 'main' }, {}).commit).toMatchObject({
      sha: 'v1',
      branch: 'main',
    });
    expect(() => describeCheckout(folder.init().path, {}, {})).toThrow('has none yet');
  });
});

describe('GitHub Actions', () => {
  test("a pull request's merge is recorded as its head, against the base that it was merged into", () => {
    const request = pullRequest();
    expect(describeCheckout(request.repository.path, {}, github(request))).toMatchObject({
      commit: { sha: request.head, branch: 'feature', message: 'change', dirty: true },
      base: { sha: request.base, branch: 'main' },
      defaultBranch: 'main',
      changedLines: [{ path: 'a.js', lines: [2] }],
    });
  });

  test('a clone of depth 1 still names the head and the base', () => {
    const request = pullRequest();
    const clone = temporaryFolder();
    clone.git('clone', '-q', '--depth=1', pathToFileURL(request.repository.path).href, '.');
    expect(describeCheckout(clone.path, {}, github(request))).toMatchObject({
      commit: { sha: request.head, branch: 'feature' },
      base: { sha: request.base },
    });
    expect(describeCheckout(clone.path, {}, {}).commit.ancestry).toEqual([
      { sha: request.merge, parents: [request.base, request.head] },
    ]);
  });

  test("a fork's branch cannot pass for one of the project's", () => {
    const request = pullRequest();
    expect(describeCheckout(request.repository.path, {}, github(request, 'them/app')).commit.branch).toBe(
      'pull/7',
    );
  });

  test('a job that checks out the head itself is clean', () => {
    const request = pullRequest();
    request.repository.git('checkout', '-q', request.head);
    expect(describeCheckout(request.repository.path, {}, github(request))).toMatchObject({
      commit: { sha: request.head, branch: 'feature', dirty: false },
      base: { sha: request.fork },
    });
  });

  test('a push names its branch, a tag none, and another repository in the job is its own', () => {
    const { repository, merge } = pullRequest();
    const branch = (ref: string, sha: string) =>
      describeCheckout(repository.path, {}, { GITHUB_ACTIONS: 'true', GITHUB_REF: ref, GITHUB_SHA: sha })
        .commit.branch;
    expect([
      branch('refs/heads/a/b', merge),
      branch('refs/tags/v1', merge),
      branch('refs/heads/a', 'other'),
    ]).toEqual(['a/b', null, null]);
  });
});

describe('GitLab CI', () => {
  const gitlab = {
    GITLAB_CI: 'true',
    CI_DEFAULT_BRANCH: 'main',
    CI_MERGE_REQUEST_SOURCE_BRANCH_NAME: 'feature',
    CI_MERGE_REQUEST_TARGET_BRANCH_NAME: 'main',
    CI_MERGE_REQUEST_SOURCE_BRANCH_SHA: '',
  };

  test('a merged-results pipeline', () => {
    const { repository, head, base, merge } = pullRequest();
    const env = { ...gitlab, CI_COMMIT_SHA: merge, CI_MERGE_REQUEST_SOURCE_BRANCH_SHA: head };
    expect(describeCheckout(repository.path, {}, env)).toMatchObject({
      commit: { sha: head, branch: 'feature' },
      base: { sha: base, branch: 'main' },
    });
  });

  test('a detached pipeline', () => {
    const { repository, head, fork } = pullRequest();
    repository.git('checkout', '-q', head);
    const env = { ...gitlab, CI_COMMIT_SHA: head, CI_MERGE_REQUEST_DIFF_BASE_SHA: fork };
    expect(describeCheckout(repository.path, {}, env)).toMatchObject({
      commit: { sha: head, branch: 'feature', dirty: false },
      base: { sha: fork, branch: 'main' },
      defaultBranch: 'main',
    });
  });
});
