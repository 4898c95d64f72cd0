import type { Campaign, CampaignControl } from '@longcheck/protocol/api/campaigns';
import type { ReactNode } from 'react';
import { change } from '../../api/queries.ts';
import { Button } from '../../components/button.tsx';
import { DialogButton } from '../../components/dialog.tsx';
import { TextField, type Fields } from '../../components/form.tsx';
import { useAction } from '../../components/toasts.tsx';
import { useProject } from '../../shell/project.tsx';
import { parseDuration } from '../../text/format.ts';

export function CampaignControls({ campaign }: { campaign: Campaign }): ReactNode {
  const { id: project, canTriage } = useProject();
  const run = useAction();
  if (!canTriage) {
    return null;
  }

  function control(body: CampaignControl): Promise<unknown> {
    return change('POST /projects/:project/campaigns/:campaign/control', {
      project,
      campaign: campaign.id,
      body,
    });
  }

  function extend(fields: Fields): Promise<unknown> {
    const time = fields.text('time').trim();
    return control({ action: 'extend', seconds: time === 'forever' ? null : parseDuration(time) });
  }

  const { state, endedAt, budgetSeconds } = campaign;
  const paused = state === 'paused';
  return (
    <>
      {(paused || state === 'searching' || state === 'listing') && (
        <Button onClick={() => run(() => control({ action: paused ? 'resume' : 'pause' }))}>
          {paused ? 'Resume' : 'Pause'}
        </Button>
      )}
      {(endedAt === null || state === 'finished') && budgetSeconds !== null && (
        <DialogButton label="Extend" title="Search for longer" submit="Extend" onSubmit={extend}>
          <TextField
            label="Time to add"
            hint="Such as 10m or 8h. With forever, it runs until a newer commit replaces it."
            name="time"
            defaultValue="10m"
            autoComplete="off"
            required
          />
        </DialogButton>
      )}
      {endedAt === null && (
        <DialogButton
          label="Cancel campaign"
          title="Cancel this campaign?"
          submit="End it now"
          danger
          onSubmit={() => control({ action: 'cancel' })}
        >
          <p className="muted">What it has found is kept. It cannot be resumed.</p>
        </DialogButton>
      )}
    </>
  );
}
