import { useState, type ReactNode } from 'react';
import { Button } from '../../components/button.tsx';
import { Dialog, DialogDone } from '../../components/dialog.tsx';
import { Fact, Facts } from '../../components/card.tsx';
import { useShortcuts } from '../../navigation/shortcuts.ts';

const SHORTCUTS = [
  ['Next failure', 'j'],
  ['Previous failure', 'k'],
  ['Open it', 'Enter'],
  ['Select it', 'x'],
  ['Clear the selection', 'Esc'],
  ['Assign', 'a'],
  ['Assign to yourself', 'i'],
  ['Mute', 'm'],
  ['Reopen', 'r'],
  ['Search', '/'],
] as const;

export function ShortcutHelp(): ReactNode {
  const [open, setOpen] = useState(false);
  useShortcuts({ '?': () => setOpen(true) });
  return (
    <>
      <span className="wide-only">
        <Button variant="quiet" onClick={() => setOpen(true)}>
          Keyboard <kbd>?</kbd>
        </Button>
      </span>
      {open && (
        <Dialog title="Triage by keyboard" onClose={() => setOpen(false)}>
          <Facts>
            {SHORTCUTS.map(([action, key]) => (
              <Fact key={key} label={action}>
                <kbd>{key}</kbd>
              </Fact>
            ))}
          </Facts>
          <DialogDone onClose={() => setOpen(false)} />
        </Dialog>
      )}
    </>
  );
}
