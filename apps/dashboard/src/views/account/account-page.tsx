'use client';

import type { ReactNode } from 'react';
import { change } from '../../api/queries.ts';
import { Card } from '../../components/card.tsx';
import { TextField, type Fields } from '../../components/form.tsx';
import { Page } from '../../components/page.tsx';
import { SaveForm } from '../../components/save-form.tsx';
import { useSession } from '../../shell/session.ts';
import { NewPasswordField } from './new-password-field.tsx';
import { ProviderLink } from './provider-link.tsx';

async function saveProfile(fields: Fields): Promise<void> {
  await change('PATCH /account', {
    body: { name: fields.text('name'), email: fields.text('email') || undefined },
  });
}

async function savePassword(fields: Fields, form: HTMLFormElement): Promise<void> {
  const currentPassword = fields.text('currentPassword') || undefined;
  await change('PATCH /account', { body: { password: fields.text('password'), currentPassword } });
  form.reset();
}

export function AccountPage(): ReactNode {
  const { user } = useSession();
  return (
    <Page
      title="Your account"
      actions={user.email !== null && <ProviderLink verb="Connect" next="/account/" />}
    >
      <Card title="Profile">
        <SaveForm submit="Save profile" onSave={saveProfile}>
          <TextField
            label="Name"
            name="name"
            defaultValue={user.name}
            autoComplete="name"
            maxLength={100}
            required
          />
          <TextField
            label="Email"
            hint={user.email === null ? 'You sign in with it. It cannot be changed later.' : undefined}
            name="email"
            type="email"
            autoComplete="username"
            defaultValue={user.email ?? ''}
            disabled={user.email !== null}
          />
        </SaveForm>
      </Card>
      <Card title="Password">
        {user.email === null ? (
          <p className="muted">Save an email first: a password signs you in together with it.</p>
        ) : (
          <SaveForm key={String(user.hasPassword)} submit="Save password" onSave={savePassword}>
            {/* Tells a password manager whose password this is. */}
            <input type="email" autoComplete="username" value={user.email} readOnly hidden />
            {user.hasPassword && (
              <TextField
                label="Current password"
                hint="Not needed just after you have signed in by link."
                name="currentPassword"
                type="password"
                autoComplete="current-password"
              />
            )}
            <NewPasswordField />
            <p className="small muted">A new password signs you out everywhere else.</p>
          </SaveForm>
        )}
      </Card>
    </Page>
  );
}
