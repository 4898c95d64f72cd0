import type { Failure } from '@longcheck/protocol/api/failures';
import type { TriageAction } from '@longcheck/protocol/api/triage';
import { useState, type ReactNode } from 'react';
import { change } from '../../api/queries.ts';
import { Button } from '../../components/button.tsx';
import { useAction, useToast } from '../../components/toasts.tsx';
import { useShortcuts } from '../../navigation/shortcuts.ts';
import { useProject } from '../../shell/project.tsx';
import { useSession } from '../../shell/session.ts';
import { plural } from '../../text/format.ts';
import { seen } from './seen.ts';
import { AssignDialog, MuteDialog } from './triage-dialogs.tsx';

const DIALOGS = { assign: AssignDialog, mute: MuteDialog };

function pastTense(action: TriageAction): string {
  switch (action.type) {
    case 'assign':
      return action.userId === null ? 'Unassigned' : 'Assigned';
    case 'mute':
      return 'Muted';
    case 'reopen':
      return 'Reopened';
  }
}

interface TriageProps {
  failures: readonly Failure[];
  /** A row of the inbox stands for its whole group. */
  withSymptoms?: boolean;
  onDone?: () => void;
}

/** The buttons and keys that act on the chosen failures, in the inbox and on a failure's page. */
export function Triage({ failures, withSymptoms = false, onDone }: TriageProps): ReactNode {
  const project = useProject().id;
  const { user } = useSession();
  const toast = useToast();
  const run = useAction();
  const [dialog, setDialog] = useState<{ name: keyof typeof DIALOGS; failures: readonly Failure[] }>();

  async function apply(targets: readonly Failure[], action: TriageAction): Promise<void> {
    const symptoms = targets.flatMap((target) =>
      withSymptoms ? target.symptoms.filter(({ status }) => status === target.status) : [],
    );
    await change('POST /projects/:project/triage', {
      project,
      body: { failures: [...targets, ...symptoms].map(seen), action },
    });
    toast({ tone: 'good', message: `${pastTense(action)} ${plural(targets.length, 'failure')}` });
    onDone?.();
  }

  const open = failures.filter(({ status }) => status === 'open');
  const closed = failures.filter(({ status }) => status !== 'open');
  const assign = failures.length > 0 ? () => setDialog({ name: 'assign', failures }) : undefined;
  const take = assign && (() => run(() => apply(failures, { type: 'assign', userId: user.id })));
  const mute = open.length > 0 ? () => setDialog({ name: 'mute', failures: open }) : undefined;
  const reopen = closed.length > 0 ? () => run(() => apply(closed, { type: 'reopen' })) : undefined;
  useShortcuts({ a: assign, i: take, m: mute, r: reopen });

  const Dialog = dialog && DIALOGS[dialog.name];
  // The dialog stays with the failures that it opened for, even if the list moves behind it.
  const targets =
    dialog?.failures.map((target) => failures.find(({ id }) => id === target.id) ?? target) ?? [];
  return (
    <>
      <Button disabled={!assign} aria-keyshortcuts="a" onClick={assign}>
        Assign
      </Button>
      {(mute ?? !reopen) && (
        <Button disabled={!mute} aria-keyshortcuts="m" onClick={mute}>
          Mute
        </Button>
      )}
      {reopen && (
        <Button aria-keyshortcuts="r" onClick={reopen}>
          Reopen
        </Button>
      )}
      {Dialog && <Dialog failures={targets} onApply={apply} onClose={() => setDialog(undefined)} />}
    </>
  );
}
