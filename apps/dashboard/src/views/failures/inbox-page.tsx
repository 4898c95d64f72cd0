'use client';

import type { ReactNode } from 'react';
import { Card } from '../../components/card.tsx';
import { Filter, optionsOf, SearchBox } from '../../components/filters.tsx';
import { Page } from '../../components/page.tsx';
import { Pager, usePage } from '../../components/pager.tsx';
import { Empty, Loaded } from '../../components/states.tsx';
import { Tabs } from '../../components/tabs.tsx';
import { useChoice, useParameter } from '../../navigation/address.ts';
import { ProjectLink, useProjectQuery } from '../../shell/project.tsx';
import { BranchFilter } from '../commits/commit-table.tsx';
import { PropertyFilter } from '../properties/property-filter.tsx';
import { Inbox } from './inbox.tsx';
import { FAILURE_KINDS } from '@longcheck/protocol/failure-kinds';
import { ShortcutHelp } from './shortcut-help.tsx';
import { useMemberOptions } from './triage-dialogs.tsx';

const STATUSES = { open: 'Open', muted: 'Muted', fixed: 'Fixed', all: 'All', uncommitted: 'Uncommitted' };
const SORTS = { oldest: 'Oldest first', 'last-seen': 'Last seen first', property: 'By property' };
const ASSIGNEES = { me: 'Assigned to you', none: 'Unassigned' };

function Filters(): ReactNode {
  const members = useMemberOptions();
  return (
    <div className="row filters" role="search">
      <SearchBox label="Search messages, inputs and tests" />
      <Filter
        label="Kind"
        parameter="kind"
        unset="Any kind"
        options={Object.entries(FAILURE_KINDS).map(([value, { label }]) => ({ value, label }))}
      />
      <Filter
        label="Assignee"
        parameter="assignee"
        unset="Any assignee"
        options={[...optionsOf(ASSIGNEES), ...members]}
      />
      <BranchFilter />
      <PropertyFilter />
      <Filter label="Order" parameter="sort" unset="Newest first" options={optionsOf(SORTS)} />
    </div>
  );
}

export function InboxPage(): ReactNode {
  const status = useChoice('status', STATUSES) ?? 'open';
  const filters = {
    q: useParameter('q'),
    kind: useChoice('kind', FAILURE_KINDS),
    assignee: useParameter('assignee'),
    branch: useParameter('branch'),
    property: useParameter('property'),
  };
  const scope = status === 'uncommitted' ? { uncommitted: 'only' } : { status };
  const query = {
    ...scope,
    grouped: 'true' as const,
    ...filters,
    sort: useChoice('sort', SORTS),
    ...usePage(),
  };
  const list = useProjectQuery('/failures', { query }, { keepPrevious: true });
  const clear = (
    <ProjectLink className="button" page="failures" query={{ status }}>
      Clear the filters
    </ProjectLink>
  );
  const empty =
    query.offset > 0 || Object.values(filters).some((value) => value !== undefined) ? (
      <Empty title="No failure matches" action={clear} />
    ) : (
      <Empty title={status === 'all' ? 'No failures' : `No ${status} failures`}>
        What a campaign or a test run finds shows up here at once.
      </Empty>
    );
  return (
    <Page title="Failures" actions={<ShortcutHelp />}>
      <Tabs label="Status" parameter="status" current={status} titles={STATUSES} />
      <Filters />
      <Card flush>
        <Loaded query={list}>
          {({ failures, total, more = false }) => (
            <div aria-busy={list.outdated}>
              <Inbox failures={failures} total={total} more={more} empty={empty} />
              <Pager total={total} more={more} />
            </div>
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
