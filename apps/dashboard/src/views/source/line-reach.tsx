import type { LineCoverage } from '@longcheck/protocol/api/coverage';
import type { ReactNode } from 'react';
import { Badge } from '../../components/badge.tsx';
import { IconButton } from '../../components/button.tsx';
import { CopyButton } from '../../components/copy.tsx';
import { Printed } from '../../components/printed.tsx';
import { Loaded } from '../../components/states.tsx';
import { Text } from '../../components/text.tsx';
import { changeQuery } from '../../navigation/address.ts';
import { ProjectLink, useProjectQuery } from '../../shell/project.tsx';
import { propertyName } from '../properties/property-name.ts';
import { LINE_STATES, stateOf } from './line-states.ts';

interface LineReachProps {
  commit: string;
  path: string;
  coverage: LineCoverage;
}

/** The properties and examples that reach the chosen line. */
export function LineReach({ commit, path, coverage }: LineReachProps): ReactNode {
  const { line, branches, coveredBranches, state } = coverage;
  const reach = useProjectQuery('/commits/:commit/line', { commit, query: { path, line } });
  return (
    <section className="line-reach" aria-label={`Line ${line}`}>
      <div className="row single">
        <span className="grow">
          <strong>Line {line}</strong>{' '}
          <span className="muted">
            {LINE_STATES[stateOf(coverage)].label}
            {branches > 0 && `, ${coveredBranches} of ${branches} branches`}
          </span>
        </span>
        <IconButton icon="close" label="Close" onClick={() => changeQuery({ line: undefined }, 'replace')} />
      </div>
      <Loaded query={reach}>
        {({ properties }) => (
          <ul className="divided dense">
            {properties.length === 0 && (
              <li className="muted">
                {state === 'missed'
                  ? 'No property reaches this line.'
                  : 'It runs as its module loads, outside any property.'}
              </li>
            )}
            {properties.map((property) => (
              <li key={property.id}>
                <div className="row single">
                  <ProjectLink
                    className="strong truncate"
                    page="property"
                    query={{ id: property.id, commit }}
                  >
                    <Text>{propertyName(property)}</Text>
                  </ProjectLink>
                  <span className="grow">
                    {!property.inBaseline && <Badge tone="accent">Only by search</Badge>}
                  </span>
                  {property.example !== null && <CopyButton text={property.example} what="the example" />}
                </div>
                {property.example !== null && (
                  <div className="inset">
                    <Printed printed={property.example} />
                  </div>
                )}
              </li>
            ))}
          </ul>
        )}
      </Loaded>
    </section>
  );
}
