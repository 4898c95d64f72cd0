import type { Failure } from '@longcheck/protocol/api/failures';
import type { ReactNode } from 'react';
import { change } from '../../api/queries.ts';
import { FormDialog } from '../../components/dialog.tsx';
import { Choice, Choices, type Fields } from '../../components/form.tsx';
import { InlinePrinted } from '../../components/printed.tsx';
import { Text } from '../../components/text.tsx';
import { useProject } from '../../shell/project.tsx';
import { failureTitle } from './labels.tsx';
import { seen, useAsSeen } from './seen.ts';

export function mergeInto(project: string, kept: Failure, duplicates: readonly Failure[]): Promise<unknown> {
  const body = { version: kept.version, duplicates: duplicates.map(seen) };
  return change('POST /projects/:project/failures/:failure/merge', { project, failure: kept.id, body });
}

/** A failure or an example, as the label of a choice. */
export function Candidate({ title, printed }: { title: string; printed: string }): ReactNode {
  return (
    <>
      <span className="truncate strong">
        <Text code>{title}</Text>
      </span>
      <InlinePrinted printed={printed} />
    </>
  );
}

interface MergeSelectedProps {
  failures: readonly Failure[];
  onMerged: () => void;
  onClose: () => void;
}

export function MergeSelected({ failures, onMerged, onClose }: MergeSelectedProps): ReactNode {
  const project = useProject().id;
  const asSeen = useAsSeen(failures);

  function merge(fields: Fields): Promise<void> {
    return asSeen(async (targets) => {
      const kept = targets.find(({ id }) => id === fields.text('kept'));
      if (kept === undefined) {
        throw new Error('Choose the failure to keep.');
      }
      await mergeInto(
        project,
        kept,
        targets.filter((target) => target !== kept),
      );
      onMerged();
    });
  }

  return (
    <FormDialog title="Merge the selected failures" submit="Merge" onSubmit={merge} onClose={onClose}>
      <p className="muted">All their examples keep replaying. Splitting undoes a merge.</p>
      <Choices label="The failure to keep">
        <div className="candidates">
          {failures.map((failure, index) => (
            <Choice key={failure.id} type="radio" name="kept" value={failure.id} defaultChecked={index === 0}>
              <Candidate title={failureTitle(failure)} printed={failure.counterexample} />
            </Choice>
          ))}
        </div>
      </Choices>
    </FormDialog>
  );
}
