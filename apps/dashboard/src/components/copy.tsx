import { useState, type ReactNode } from 'react';
import { IconButton } from './button.tsx';
import { Text } from './text.tsx';

const CONFIRMATION_MILLISECONDS = 1500;

/** The clipboard API exists only on HTTPS and loopback; a server on an office network has neither. */
async function copyText(text: string): Promise<void> {
  if (window.isSecureContext) {
    await navigator.clipboard.writeText(text);
    return;
  }
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', fill);
  const copied = document.execCommand('copy');
  document.removeEventListener('copy', fill);
  if (!copied) {
    throw new Error('The browser refused to copy');
  }
}

export function CopyButton({ text, what }: { text: string; what: string }): ReactNode {
  const [outcome, setOutcome] = useState<'Copied' | 'Could not copy'>();
  async function copy(): Promise<void> {
    try {
      await copyText(text);
      setOutcome('Copied');
    } catch {
      setOutcome('Could not copy');
    }
    setTimeout(() => setOutcome(undefined), CONFIRMATION_MILLISECONDS);
  }
  return (
    <span className="row single">
      <span role="status" className={outcome === 'Could not copy' ? 'small muted nowrap' : 'offscreen'}>
        {outcome}
      </span>
      <IconButton
        icon={outcome === 'Copied' ? 'check' : 'copy'}
        label={`Copy ${what}`}
        onClick={() => void copy()}
      />
    </span>
  );
}

/** A command or a secret, with a button that copies it. */
export function Copyable({ text, what }: { text: string; what: string }): ReactNode {
  return (
    <div className="command">
      <pre tabIndex={0}>
        <Text code>{text}</Text>
      </pre>
      <CopyButton text={text} what={what} />
    </div>
  );
}
