import type { Failure } from '@longcheck/protocol/api/failures';
import type { TriageAction } from '@longcheck/protocol/api/triage';
import type { ReactNode } from 'react';
import { useQuery } from '../../api/queries.ts';
import { FormDialog } from '../../components/dialog.tsx';
import { SelectField, TextField, type Fields, type Option } from '../../components/form.tsx';
import { useProject } from '../../shell/project.tsx';
import { useSession } from '../../shell/session.ts';
import { plural } from '../../text/format.ts';
import { useAsSeen } from './seen.ts';

export function useMemberOptions(): Option[] {
  const members = useQuery('GET /teams/:team/members', { team: useProject().team.id }).data?.members ?? [];
  return members.map(({ id, name }) => ({ value: id, label: name }));
}

export interface TriageDialogProps {
  /** As they are now. */
  failures: readonly Failure[];
  onApply: (failures: readonly Failure[], action: TriageAction) => Promise<void>;
  onClose: () => void;
}

function titled(verb: string, failures: readonly Failure[]): string {
  return `${verb} ${failures.length === 1 ? 'this failure' : plural(failures.length, 'failure')}`;
}

export function AssignDialog({ failures, onApply, onClose }: TriageDialogProps): ReactNode {
  const asSeen = useAsSeen(failures);
  const { user } = useSession();
  const others = useMemberOptions().filter(({ value }) => value !== user.id);
  const assign = (fields: Fields): Promise<void> =>
    asSeen((targets) => onApply(targets, { type: 'assign', userId: fields.text('assignee') || null }));
  const current = [...new Set(failures.map(({ assignee }) => assignee?.name ?? 'nobody'))].join(', ');
  return (
    <FormDialog title={titled('Assign', failures)} submit="Assign" onSubmit={assign} onClose={onClose}>
      <SelectField
        label="Assignee"
        hint={`Now assigned to ${current}.`}
        name="assignee"
        options={[{ value: user.id, label: `${user.name} (you)` }, ...others, { value: '', label: 'Nobody' }]}
      />
    </FormDialog>
  );
}

export function MuteDialog({ failures, onApply, onClose }: TriageDialogProps): ReactNode {
  const asSeen = useAsSeen(failures);

  async function mute(fields: Fields): Promise<void> {
    // A date with a time and no zone is read as local time.
    const until =
      fields.text('until') === '' ? null : new Date(`${fields.text('until')}T23:59:59`).toISOString();
    await asSeen((targets) => onApply(targets, { type: 'mute', reason: fields.text('reason'), until }));
  }

  // Swedish dates are ISO dates, in local time.
  const today = new Date().toLocaleDateString('sv');
  return (
    <FormDialog title={titled('Mute', failures)} submit="Mute" onSubmit={mute} onClose={onClose}>
      <p className="muted">A muted failure does not fail test runs.</p>
      <TextField label="Reason" name="reason" maxLength={2000} autoComplete="off" required />
      <TextField
        label="Until"
        hint="With no date, it stays muted until someone reopens it."
        name="until"
        type="date"
        min={today}
        max="9999-12-30"
      />
    </FormDialog>
  );
}
