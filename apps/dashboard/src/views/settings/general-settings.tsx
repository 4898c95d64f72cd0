import type { ProjectSettings, SettingsChange } from '@longcheck/protocol/api/settings';
import { useState, type ReactNode } from 'react';
import { change } from '../../api/queries.ts';
import { request } from '../../api/request.ts';
import { Card } from '../../components/card.tsx';
import { DialogButton } from '../../components/dialog.tsx';
import { TextField, type Fields } from '../../components/form.tsx';
import { SaveForm } from '../../components/save-form.tsx';
import { Loaded } from '../../components/states.tsx';
import { useProject, useProjectQuery } from '../../shell/project.tsx';
import { formatDuration, parseDuration } from '../../text/format.ts';

function readSettings(fields: Fields): SettingsChange {
  const budget = fields.text('maxCampaignSeconds').trim();
  return {
    defaultBranch: fields.text('defaultBranch').trim() || undefined,
    maxCampaignSeconds: budget === '' ? null : parseDuration(budget),
    maxWorkers: Number(fields.text('maxWorkers')) || null,
    snapshotDays: Number(fields.text('snapshotDays')),
    detailDays: Number(fields.text('detailDays')),
  };
}

function SearchSettings({ initial }: { initial: ProjectSettings }): ReactNode {
  const { id, canAdminister } = useProject();
  const [saved, setSaved] = useState<Record<string, unknown>>(initial);

  /** Sends only what was edited, so that it cannot undo what someone else has changed meanwhile. */
  async function save(fields: Fields): Promise<void> {
    const entered = readSettings(fields);
    const body = Object.fromEntries(Object.entries(entered).filter(([name, value]) => value !== saved[name]));
    await change('PATCH /projects/:project/settings', { project: id, body });
    setSaved(entered);
  }

  const { defaultBranch, maxCampaignSeconds, maxWorkers, snapshotDays, detailDays } = initial;
  const count = { type: 'number', min: 1, step: 1 };
  return (
    <SaveForm submit="Save settings" readOnly={!canAdminister} onSave={save}>
      <TextField
        label="Default branch"
        hint="Only a commit of this branch can fix a failure."
        name="defaultBranch"
        defaultValue={defaultBranch ?? ''}
      />
      <TextField
        label="Longest campaign"
        hint="Search time, such as 30m or 8h. An upload that asks for more gets this."
        name="maxCampaignSeconds"
        placeholder="No limit"
        defaultValue={maxCampaignSeconds === null ? '' : formatDuration(maxCampaignSeconds, Infinity)}
      />
      <TextField
        label="Slices at once"
        hint="How much of the workers this project may use."
        name="maxWorkers"
        placeholder="No limit"
        defaultValue={maxWorkers ?? ''}
        {...count}
      />
      <TextField
        label="Days to keep snapshots"
        hint="How long a commit can be run again, and its source shown."
        name="snapshotDays"
        defaultValue={snapshotDays}
        required
        {...count}
      />
      <TextField
        label="Days to keep detail"
        hint="Line coverage, statistics and slices. Failures, their examples and their history are never dropped."
        name="detailDays"
        defaultValue={detailDays}
        required
        {...count}
      />
    </SaveForm>
  );
}

function NameAndDeletion(): ReactNode {
  const { id, name } = useProject();

  async function remove(fields: Fields): Promise<void> {
    if (fields.text('name') !== name) {
      throw new Error(`Type "${name}" to delete it.`);
    }
    await request('DELETE /projects/:project', { project: id });
    location.assign('/');
  }

  return (
    <Card title="Project">
      <div className="row">
        <DialogButton
          label="Rename"
          title="Rename the project"
          submit="Rename"
          onSubmit={(fields) =>
            change('PATCH /projects/:project', { project: id, body: { name: fields.text('name') } })
          }
        >
          <TextField
            label="Name"
            hint="Links and tokens keep working."
            name="name"
            defaultValue={name}
            maxLength={100}
            required
          />
        </DialogButton>
        <DialogButton
          label="Delete project"
          variant="danger"
          title={`Delete ${name}?`}
          submit="Delete for good"
          danger
          onSubmit={remove}
        >
          <p className="muted">
            Its failures, stored examples, source and tokens go with it. This cannot be undone.
          </p>
          <TextField label="The project's name" name="name" autoComplete="off" required />
        </DialogButton>
      </div>
    </Card>
  );
}

export function GeneralSettings(): ReactNode {
  const { canAdminister } = useProject();
  const settings = useProjectQuery('/settings', {}, { everyMilliseconds: 0 });
  return (
    <>
      <Card title="Budget and retention">
        <Loaded query={settings}>{(initial) => <SearchSettings initial={initial} />}</Loaded>
      </Card>
      {canAdminister && <NameAndDeletion />}
    </>
  );
}
