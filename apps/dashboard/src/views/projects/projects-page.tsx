'use client';

import type { Project } from '@longcheck/protocol/api/projects';
import { projectLink } from '@longcheck/protocol/links';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { change, useQuery } from '../../api/queries.ts';
import { Badge } from '../../components/badge.tsx';
import { Card } from '../../components/card.tsx';
import { DialogButton } from '../../components/dialog.tsx';
import { SelectField, TextField, type Fields } from '../../components/form.tsx';
import { Page } from '../../components/page.tsx';
import { Empty, Loaded } from '../../components/states.tsx';
import { Text } from '../../components/text.tsx';
import { Time } from '../../components/time.tsx';
import { Link } from '../../navigation/link.tsx';
import { useSession } from '../../shell/session.ts';
import { plural } from '../../text/format.ts';
import { commitTitle } from '../commits/commit-label.tsx';
import { CoverageMeter } from '../commits/coverage.tsx';

const LIST_MILLISECONDS = 3000;
/** Each project asks for its own figures, so the page makes about one such request a second however many there are. */
const MILLISECONDS_PER_PROJECT = 1000;

function ProjectRow({
  project,
  everyMilliseconds,
}: {
  project: Project;
  everyMilliseconds: number;
}): ReactNode {
  const overview = useQuery(
    'GET /projects/:project/overview',
    { project: project.id },
    { everyMilliseconds },
  ).data;
  const latest = overview?.commits.at(-1);
  const open = overview?.failures.open ?? 0;
  return (
    <li className="project-row">
      <div className="grow">
        <span className="truncate">
          <Link className="strong" href={projectLink(project.id)}>
            <Text>{project.name}</Text>
          </Link>{' '}
          <span className="small muted">
            in <Text>{project.team.name}</Text>
          </span>
        </span>
        <span className="truncate small muted">
          {latest ? (
            <>
              <Time at={latest.uploadedAt} /> · <Text>{commitTitle(latest)}</Text>
            </>
          ) : (
            overview && 'No upload yet'
          )}
        </span>
      </div>
      {overview?.activeCampaigns.some(({ state }) => state !== 'paused') && (
        <Badge tone="accent" live>
          Searching
        </Badge>
      )}
      {(latest || open > 0) && (
        <Badge tone={open > 0 ? 'bad' : 'good'}>
          {open > 0 ? plural(open, 'open failure') : 'No open failures'}
        </Badge>
      )}
      {latest && (
        <span className="small">
          <CoverageMeter totals={latest.coverage} />
        </span>
      )}
    </li>
  );
}

function NewProject(): ReactNode {
  const router = useRouter();
  const teams = useSession().teams.filter((team) => team.role === 'administrator');

  async function create(fields: Fields): Promise<void> {
    const project = await change('POST /teams/:team/projects', {
      team: fields.text('team'),
      body: { name: fields.text('name') },
    });
    router.push(projectLink(project.id));
  }

  return (
    teams.length > 0 && (
      <DialogButton
        label="New project"
        variant="primary"
        title="New project"
        submit="Create project"
        onSubmit={create}
      >
        <TextField label="Name" name="name" maxLength={100} required />
        <SelectField
          label="Team"
          name="team"
          options={teams.map(({ id, name }) => ({ value: id, label: name }))}
        />
      </DialogButton>
    )
  );
}

export function ProjectsPage(): ReactNode {
  const query = useQuery('GET /projects', {}, { everyMilliseconds: LIST_MILLISECONDS });
  return (
    <Page title="Projects" actions={<NewProject />}>
      <Card flush>
        <Loaded query={query}>
          {({ projects }) =>
            projects.length === 0 ? (
              <Empty title="No projects yet">
                A project is one repository's test suite. An administrator of a team can create one.
              </Empty>
            ) : (
              <ul className="divided">
                {projects.map((project) => (
                  <ProjectRow
                    key={project.id}
                    project={project}
                    everyMilliseconds={(projects.length + 1) * MILLISECONDS_PER_PROJECT}
                  />
                ))}
              </ul>
            )
          }
        </Loaded>
      </Card>
    </Page>
  );
}
