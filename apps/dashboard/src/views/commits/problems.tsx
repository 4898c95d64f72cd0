import type { Problem } from '@longcheck/protocol/api/campaigns';
import type { ReactNode } from 'react';
import { Badge } from '../../components/badge.tsx';
import { Card } from '../../components/card.tsx';
import { Preformatted, Text } from '../../components/text.tsx';
import type { Tone } from '../../components/tone.ts';
import { withoutColours } from '../../text/hidden-characters.ts';

const KINDS: Record<Problem['kind'], { label: string; tone: Tone }> = {
  'load-error': { label: 'Did not load', tone: 'bad' },
  'set-aside': { label: 'Set aside', tone: 'bad' },
  unsearchable: { label: 'Cannot be searched', tone: 'warn' },
};

export function Problems({ problems }: { problems: readonly Problem[] }): ReactNode {
  if (problems.length === 0) {
    return null;
  }
  return (
    <Card title="Not searched" flush>
      <ul className="divided">
        {problems.map(({ kind, file, name, message, output }, index) => (
          <li key={index} className="stack tight">
            <div className="row wrap">
              <Badge tone={KINDS[kind].tone}>{KINDS[kind].label}</Badge>
              <code>
                <Text code>{file}</Text>
              </code>
              {name !== null && (
                <span>
                  <Text>{name}</Text>
                </span>
              )}
            </div>
            <p className="prose small">
              <Text>{withoutColours(message)}</Text>
            </p>
            {output !== '' && (
              <details open={index === 0}>
                <summary className="small muted">Output</summary>
                <div className="inset">
                  <Preformatted label={`Output of ${file}`} text={withoutColours(output)} />
                </div>
              </details>
            )}
          </li>
        ))}
      </ul>
    </Card>
  );
}
