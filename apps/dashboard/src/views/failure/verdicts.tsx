import type { Episode, FailureDetail, Outcome } from '@longcheck/protocol/api/failures';
import type { ReactNode } from 'react';
import { Card } from '../../components/card.tsx';
import { Icon, type IconName } from '../../components/icon.tsx';
import { LegendEntry } from '../../components/meter.tsx';
import { Text } from '../../components/text.tsx';
import { Time } from '../../components/time.tsx';
import type { Tone } from '../../components/tone.ts';
import { ProjectLink } from '../../shell/project.tsx';
import { shortCommit } from '../../text/format.ts';
import { plainText } from '../../text/hidden-characters.ts';
import { CommitLink } from '../commits/commit-label.tsx';

/** Each has a shape as well as a colour. */
const OUTCOMES: Record<Outcome, { label: string; tone: Tone; icon: IconName }> = {
  fails: { label: 'Fails', tone: 'bad', icon: 'close' },
  flaky: { label: 'Flaky', tone: 'warn', icon: 'campaign' },
  masked: { label: 'Fails another way', tone: 'warn', icon: 'alert' },
  passes: { label: 'Passes', tone: 'good', icon: 'check' },
  stale: { label: 'Stale', tone: 'neutral', icon: 'info' },
  absent: { label: 'No such property', tone: 'neutral', icon: 'none' },
  untried: { label: 'Could not be tried', tone: 'neutral', icon: 'alert' },
};

function Certainty({ episode: { origin, lastGoodCommit } }: { episode: Episode }): ReactNode {
  const lastGood = lastGoodCommit !== null && <CommitLink id={lastGoodCommit} />;
  switch (origin) {
    case 'exact':
      return <>Its parent {lastGood} passes.</>;
    case 'range':
      return <>The cause is here, or in a commit since {lastGood} that cannot be tried.</>;
    case 'property-added':
      return 'It has failed since the property was added.';
    case 'first-upload':
      return 'No earlier commit can be tried, so the bug may be older.';
    case 'bisecting':
      return 'Earlier commits are being tried.';
  }
}

function EpisodeStory({
  failure,
  episode,
  isFirst,
}: {
  failure: FailureDetail;
  episode: Episode;
  isFirst: boolean;
}): ReactNode {
  const commit = failure.verdicts.find((verdict) => verdict.commit.id === episode.firstBadCommit)?.commit;
  return (
    <>
      <div className="wrap">
        <p>
          <strong>{isFirst ? 'First bad commit' : 'Came back in'}</strong>{' '}
          <CommitLink id={episode.firstBadCommit} />
        </p>
        {commit && (
          <p>
            <Text>{commit.message}</Text>
          </p>
        )}
        <p className="muted">
          {commit && (
            <>
              <Text>{commit.author && `${commit.author}, `}</Text>
              <Time at={commit.committedAt} />.{' '}
            </>
          )}
          <Certainty episode={episode} />
        </p>
      </div>
      {episode.fixedInCommit !== null && (
        <p>
          <strong>Fixed in</strong> <CommitLink id={episode.fixedInCommit} />
        </p>
      )}
    </>
  );
}

function Strip({ failure: { verdicts, episodes } }: { failure: FailureDetail }): ReactNode {
  const present = Object.entries(OUTCOMES).filter(([outcome]) =>
    verdicts.some(({ verdict }) => verdict === outcome),
  );
  return (
    <div className="stack tight">
      <ol className="verdicts" aria-label="Verdicts, oldest commit first">
        {verdicts.map(({ commit, verdict, attempts, failedAttempts }) => {
          const { label, tone, icon } = OUTCOMES[verdict];
          const isFirstBad = episodes.some(({ firstBadCommit }) => firstBadCommit === commit.id);
          const rate = verdict === 'flaky' ? ` (${failedAttempts} of ${attempts})` : '';
          const description = plainText(
            `${label}${rate} on ${shortCommit(commit.id)}${isFirstBad ? ', the first bad commit' : ''}: ${commit.message}`,
          );
          return (
            <li key={commit.id} data-tone={tone} data-first-bad={isFirstBad || undefined}>
              <ProjectLink
                page="commit"
                query={{ id: commit.id }}
                aria-label={description}
                title={description}
              >
                <Icon name={icon} />
              </ProjectLink>
              {isFirstBad && <span className="first-bad-mark" />}
            </li>
          );
        })}
      </ol>
      <div className="legend">
        {present.map(([outcome, { label, tone }]) => (
          <LegendEntry key={outcome} tone={tone}>
            {label}
          </LegendEntry>
        ))}
        {episodes.length > 0 && (
          <span>
            <span className="first-bad-mark" /> First bad
          </span>
        )}
      </div>
    </div>
  );
}

export function Verdicts({ failure }: { failure: FailureDetail }): ReactNode {
  const { episodes, verdicts, fixedOnBranches, status } = failure;
  return (
    <Card title="Commits">
      <div className="stack tight small">
        {episodes.length === 0 && <p className="muted">It has not failed on an uploaded commit.</p>}
        {episodes.map((episode, index) => (
          <EpisodeStory
            key={episode.firstBadCommit}
            failure={failure}
            episode={episode}
            isFirst={index === 0}
          />
        ))}
        {status !== 'fixed' &&
          fixedOnBranches.map(({ branch, commit }) => (
            <p key={branch} className="wrap">
              <strong>
                Fixed on <Text>{branch}</Text>
              </strong>{' '}
              in <CommitLink id={commit} />
            </p>
          ))}
      </div>
      {verdicts.length > 0 && <Strip failure={failure} />}
    </Card>
  );
}
