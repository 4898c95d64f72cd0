import type { FailureDetail, FailureExample } from '@longcheck/protocol/api/failures';
import { describeEnvironment } from '@longcheck/protocol/environment-text';
import { FAILURE_KINDS } from '@longcheck/protocol/failure-kinds';
import type { ReactNode } from 'react';
import { Card, Fact, Facts } from '../../components/card.tsx';
import { Copyable } from '../../components/copy.tsx';
import { Text } from '../../components/text.tsx';
import { Time } from '../../components/time.tsx';
import { clientCommand } from '../../text/commands.ts';
import { formatCount, plural } from '../../text/format.ts';

export function Reproduce({ failure }: { failure: FailureDetail }): ReactNode {
  return (
    <Card title="Reproduce">
      <div className="stack tight">
        <p className="small muted">Run it once, in your checkout:</p>
        <Copyable text={clientCommand('replay', failure.id)} what="the replay command" />
        <p className="small muted">Keep it in a file to commit:</p>
        <Copyable text={clientCommand('pin', failure.id)} what="the pin command" />
      </div>
    </Card>
  );
}

export function Details({
  failure,
  example,
}: {
  failure: FailureDetail;
  example: FailureExample | undefined;
}): ReactNode {
  const { attempts, failedAttempts } = failure.reproduction;
  const environment = example?.environment;
  return (
    <Card title="Details">
      <Facts>
        <Fact label="Assignee">{failure.assignee ? <Text>{failure.assignee.name}</Text> : 'Nobody'}</Fact>
        <Fact label="Kind">{FAILURE_KINDS[failure.kind].label}</Fact>
        <Fact label="First seen">
          <Time at={failure.firstSeenAt} />
        </Fact>
        <Fact label="Last seen">
          <Time at={failure.lastSeenAt} />
        </Fact>
        {failure.branches.length > 0 && (
          <Fact label="Branches">
            <Text>{failure.branches.join(', ')}</Text>
          </Fact>
        )}
        {attempts > 0 && (
          <Fact label="Reproduces">
            {formatCount(failedAttempts)} of {plural(attempts, 'replay')}
          </Fact>
        )}
        {environment && (
          <Fact label="Failed under">
            <Text>{describeEnvironment(environment)}</Text>
          </Fact>
        )}
        {example?.seed === null && <Fact label="Found by">An ordinary test run</Fact>}
        {example && example.seed !== null && (
          <>
            <Fact label="Found by">
              <code>
                <Text code>{example.strategy}</Text>
              </code>{' '}
              in {plural(example.runsToFind, 'run')}
            </Fact>
            <Fact label="Seed">
              <code>{example.seed}</code>
            </Fact>
          </>
        )}
      </Facts>
    </Card>
  );
}
