import type { Failure, FailureDetail } from '@longcheck/protocol/api/failures';
import { useState, type ReactNode } from 'react';
import { change } from '../../api/queries.ts';
import { Button } from '../../components/button.tsx';
import { FormDialog } from '../../components/dialog.tsx';
import { Choice, Choices, TextField, type Fields } from '../../components/form.tsx';
import { Empty, Loaded } from '../../components/states.tsx';
import { useToast } from '../../components/toasts.tsx';
import { useProject, useProjectQuery } from '../../shell/project.tsx';
import { failureTitle } from '../failures/labels.tsx';
import { Candidate, mergeInto } from '../failures/merge-selected.tsx';
import { useAsSeen } from '../failures/seen.ts';

/** The search narrows a longer list. */
const MAX_CANDIDATES = 20;

interface GroupingDialogProps {
  failure: FailureDetail;
  onClose: () => void;
}

function MergeDialog({ failure, onClose }: GroupingDialogProps): ReactNode {
  const project = useProject().id;
  const asSeen = useAsSeen(failure);
  const [q, setSearch] = useState('');
  const [chosen, setChosen] = useState<readonly Failure[]>([]);
  const query = { q, status: 'all', limit: MAX_CANDIDATES } as const;
  const list = useProjectQuery('/failures', { query }, { keepPrevious: true, everyMilliseconds: 0 });
  const isChosen = (id: string): boolean => chosen.some((other) => other.id === id);
  const found = list.data?.failures.filter(({ id }) => id !== failure.id) ?? [];
  // What was chosen stays on offer when a new search no longer finds it.
  const candidates = [...chosen.filter(({ id }) => !found.some((other) => other.id === id)), ...found];

  async function merge(): Promise<void> {
    if (chosen.length === 0) {
      throw new Error('Choose at least one duplicate.');
    }
    await asSeen((kept) =>
      mergeInto(
        project,
        kept,
        candidates.filter(({ id }) => isChosen(id)),
      ),
    );
  }

  function toggle(candidate: Failure): void {
    setChosen(
      isChosen(candidate.id) ? chosen.filter(({ id }) => id !== candidate.id) : [...chosen, candidate],
    );
  }

  return (
    <FormDialog title="Merge duplicates into this failure" submit="Merge" onSubmit={merge} onClose={onClose}>
      <TextField
        label="Search"
        type="search"
        maxLength={200}
        value={q}
        onChange={(event) => setSearch(event.target.value)}
      />
      <Choices label="Duplicates">
        <Loaded query={list}>
          {() => (
            <div className="candidates">
              {candidates.length === 0 && <Empty title="No other failure matches" />}
              {candidates.map((candidate) => (
                <Choice
                  key={candidate.id}
                  checked={isChosen(candidate.id)}
                  onChange={() => toggle(candidate)}
                >
                  <Candidate title={failureTitle(candidate)} printed={candidate.counterexample} />
                </Choice>
              ))}
            </div>
          )}
        </Loaded>
      </Choices>
    </FormDialog>
  );
}

function SplitDialog({ failure, onClose }: GroupingDialogProps): ReactNode {
  const project = useProject().id;
  const asSeen = useAsSeen(failure);
  const toast = useToast();

  async function split(fields: Fields): Promise<void> {
    const examples = fields.all('example');
    if (examples.length === 0 || examples.length === failure.examples.length) {
      throw new Error('Choose at least one example, and leave at least one.');
    }
    await asSeen(({ id, version }) =>
      change('POST /projects/:project/failures/:failure/split', {
        project,
        failure: id,
        body: { version, examples },
      }),
    );
    toast({ tone: 'good', message: 'Split. The activity links to the other failure.' });
  }

  return (
    <FormDialog title="Split this failure" submit="Split" onSubmit={split} onClose={onClose}>
      <Choices label="The examples that show another bug">
        <div className="candidates">
          {failure.examples.map((example) => (
            <Choice key={`${example.property.id} ${example.id}`} name="example" value={example.id}>
              <Candidate title={failureTitle(example)} printed={example.example.printed} />
            </Choice>
          ))}
        </div>
      </Choices>
    </FormDialog>
  );
}

/** Merging and splitting. */
export function Grouping({ failure }: { failure: FailureDetail }): ReactNode {
  const [dialog, setDialog] = useState<'merge' | 'split'>();
  const close = (): void => setDialog(undefined);
  return (
    <>
      <Button onClick={() => setDialog('merge')}>Merge</Button>
      {failure.examples.length > 1 && <Button onClick={() => setDialog('split')}>Split</Button>}
      {dialog === 'merge' && <MergeDialog failure={failure} onClose={close} />}
      {dialog === 'split' && <SplitDialog failure={failure} onClose={close} />}
    </>
  );
}
