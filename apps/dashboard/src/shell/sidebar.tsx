import { projectLink } from '@longcheck/protocol/links';
import { usePathname, useRouter } from 'next/navigation';
import { useEffect, useRef, type ReactNode } from 'react';
import { useQuery } from '../api/queries.ts';
import { request, withQuery } from '../api/request.ts';
import { IconButton } from '../components/button.tsx';
import { Select } from '../components/form.tsx';
import { Icon, type IconName } from '../components/icon.tsx';
import { Text } from '../components/text.tsx';
import { useAction } from '../components/toasts.tsx';
import { useParameter } from '../navigation/address.ts';
import { Link } from '../navigation/link.tsx';
import { formatCount } from '../text/format.ts';
import { Brand } from './doorway.tsx';
import { useSession } from './session.ts';
import { setTheme, THEMES, useTheme } from './theme.ts';

interface Section {
  label: string;
  icon: IconName;
  /** Whether it shows how many failures are open. */
  counted?: boolean;
  /** Its own page first, then those under it. */
  paths: readonly [string, ...string[]];
}

const PROJECT_SECTIONS: readonly Section[] = [
  { label: 'Overview', icon: 'overview', paths: ['/project/'] },
  { label: 'Failures', icon: 'failure', counted: true, paths: ['/failures/', '/failure/'] },
  { label: 'Commits', icon: 'commit', paths: ['/commits/', '/commit/', '/compare/'] },
  { label: 'Properties', icon: 'property', paths: ['/properties/', '/property/'] },
  { label: 'Source', icon: 'source', paths: ['/source/'] },
  { label: 'Campaigns', icon: 'campaign', paths: ['/campaigns/', '/campaign/'] },
  { label: 'Workers', icon: 'worker', paths: ['/workers/'] },
  { label: 'Settings', icon: 'settings', paths: ['/settings/'] },
];

const GENERAL_SECTIONS: readonly Section[] = [
  { label: 'Projects', icon: 'project', paths: ['/'] },
  { label: 'Teams', icon: 'team', paths: ['/teams/', '/team/'] },
];

/** The project's layout polls for the same answer. */
function OpenCount({ project }: { project: string }): ReactNode {
  const open = useQuery('GET /projects/:project/overview', { project }).data?.failures.open ?? 0;
  return (
    open > 0 && (
      <span className="navigation-count" aria-hidden="true">
        {formatCount(open)}
      </span>
    )
  );
}

function SectionLink({ section, project }: { section: Section; project?: string }): ReactNode {
  const link = useRef<HTMLAnchorElement>(null);
  const current = section.paths.includes(usePathname());
  useEffect(() => {
    // At phone width the sections scroll sideways.
    if (current) {
      link.current?.parentElement?.scrollTo({ left: link.current.offsetLeft - window.innerWidth / 3 });
    }
  }, [current]);
  return (
    <Link
      ref={link}
      href={withQuery(section.paths[0], { project })}
      aria-current={current ? 'page' : undefined}
    >
      <Icon name={section.icon} />
      {section.label}
      {section.counted && project !== undefined && <OpenCount project={project} />}
    </Link>
  );
}

function ProjectPicker({ project }: { project: string }): ReactNode {
  const router = useRouter();
  const { teams } = useSession();
  const projects = useQuery('GET /projects', {}).data?.projects ?? [];
  const options = projects.map(({ id, name, team }) => ({
    value: id,
    label: teams.length > 1 ? `${name} · ${team.name}` : name,
  }));
  return (
    <Select
      aria-label="Project"
      value={project}
      options={
        projects.some(({ id }) => id === project) ? options : [{ value: project, label: '…' }, ...options]
      }
      onChange={(event) => router.push(projectLink(event.target.value))}
    />
  );
}

function Account(): ReactNode {
  const { user } = useSession();
  const run = useAction();
  const theme = useTheme();
  const nextTheme = THEMES[THEMES.indexOf(theme) + 1] ?? THEMES[0];
  // A whole page load, so that nothing of this person's stays in memory.
  const signOut = (): void =>
    run(() => request('DELETE /session', {}).then(() => location.assign('/sign-in/')));
  return (
    <div className="account">
      <Link
        className="account-name row single grow muted"
        href="/account/"
        aria-label={`Account: ${user.name}`}
      >
        <Icon name="person" />
        <span className="truncate">
          <Text>{user.name}</Text>
        </span>
      </Link>
      <IconButton
        icon={theme}
        label={`Theme: ${theme}. Switch to ${nextTheme}`}
        onClick={() => setTheme(nextTheme)}
      />
      <IconButton icon="signOut" label="Sign out" onClick={signOut} />
    </div>
  );
}

export function Sidebar(): ReactNode {
  const project = useParameter('project');
  return (
    <header className="sidebar">
      <a className="skip-link button" href="#main">
        Skip to the content
      </a>
      <div className="sidebar-content">
        <Brand />
        {project !== undefined && <ProjectPicker project={project} />}
        <nav className="navigation" aria-label="Sections">
          {project !== undefined && (
            <>
              {PROJECT_SECTIONS.map((section) => (
                <SectionLink key={section.label} section={section} project={project} />
              ))}
              <hr />
            </>
          )}
          {GENERAL_SECTIONS.map((section) => (
            <SectionLink key={section.label} section={section} />
          ))}
        </nav>
        <Account />
      </div>
    </header>
  );
}
