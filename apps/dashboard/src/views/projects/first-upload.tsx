import { useState, type ReactNode } from 'react';
import { change, useQuery } from '../../api/queries.ts';
import { Badge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { Copyable } from '../../components/copy.tsx';
import { Loaded } from '../../components/states.tsx';
import { useAction } from '../../components/toasts.tsx';
import { useProject } from '../../shell/project.tsx';
import { clientCommand, shellWord } from '../../text/commands.ts';

function Step({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <li className="stack tight">
      <h3>{title}</h3>
      {children}
    </li>
  );
}

function Credentials({ url }: { url: string }): ReactNode {
  const { id, canAdminister } = useProject();
  const run = useAction();
  const [secret, setSecret] = useState<string>();

  async function createToken(): Promise<void> {
    const body = { name: 'First upload', scope: 'upload' } as const;
    setSecret((await change('POST /projects/:project/tokens', { project: id, body })).secret);
  }

  const exports = `export LONGCHECK_URL=${shellWord(url)}\nexport LONGCHECK_TOKEN=${secret ?? 'your-token'}`;
  return (
    <>
      <Copyable text={exports} what="the settings" />
      {secret !== undefined && <p className="small muted">Copy the token now. It is not shown again.</p>}
      {secret === undefined && canAdminister && (
        <div>
          <Button variant="primary" onClick={() => run(createToken)}>
            Create a token and fill it in
          </Button>
        </div>
      )}
      {!canAdminister && (
        <p className="small muted">Ask an administrator of your team for a token that can upload.</p>
      )}
    </>
  );
}

/** Stands in for the overview, which keeps polling and takes its place when an upload arrives. */
export function FirstUpload(): ReactNode {
  const server = useQuery('GET /server', {});
  const waiting = (
    <Badge tone="accent" live>
      Waiting for the first upload
    </Badge>
  );
  return (
    <Card
      title="Upload your tests"
      actions={waiting}
      flush
      footer="This page moves on by itself when the upload arrives."
    >
      <Loaded query={server}>
        {({ url, clientUrl }) => (
          <ol className="steps divided">
            <Step title="Install the client in your project">
              <Copyable text={`npm install --save-dev ${shellWord(clientUrl)}`} what="the install command" />
            </Step>
            <Step title="Tell it where this project is">
              <Credentials url={url} />
            </Step>
            <Step title="Search your fast-check tests, unchanged, for a minute">
              <Copyable text={clientCommand('upload', '--time', '1m', '--wait')} what="the upload command" />
            </Step>
            <Step title="Make every ordinary test run replay what was found">
              <Copyable text={clientCommand('init')} what="the set-up command" />
            </Step>
          </ol>
        )}
      </Loaded>
    </Card>
  );
}
