import { createContext, use, useEffect, useRef, useState, type ReactNode } from 'react';
import { IconButton } from './button.tsx';
import { describeError } from './form.tsx';
import { Notice } from './notice.tsx';
import { Text } from './text.tsx';

interface Toast {
  tone: 'good' | 'bad';
  message: string;
}

/** Long enough to read a sentence. An error stays until it is dismissed. */
const SUCCESS_MILLISECONDS = 4000;

const ToastContext = createContext<(toast: Toast) => void>(() => {});

export function useToast(): (toast: Toast) => void {
  return use(ToastContext);
}

export function Toasts({ children }: { children: ReactNode }): ReactNode {
  const [toast, setToast] = useState<Toast>();
  useEffect(() => {
    const timer =
      toast?.tone === 'good' ? setTimeout(() => setToast(undefined), SUCCESS_MILLISECONDS) : undefined;
    return () => clearTimeout(timer);
  }, [toast]);
  return (
    <ToastContext value={setToast}>
      {children}
      <div className="toasts" role="status">
        {toast && (
          <Notice
            tone={toast.tone}
            action={<IconButton icon="close" label="Dismiss" onClick={() => setToast(undefined)} />}
          >
            <Text>{toast.message}</Text>
          </Notice>
        )}
      </div>
    </ToastContext>
  );
}

/** Runs an action that has no form to show its outcome in. One at a time, so that a double click acts once. */
export function useAction(): (action: () => Promise<unknown>, success?: string) => void {
  const toast = useToast();
  const busy = useRef(false);

  async function run(action: () => Promise<unknown>, success: string | undefined): Promise<void> {
    busy.current = true;
    try {
      await action();
      if (success !== undefined) {
        toast({ tone: 'good', message: success });
      }
    } catch (error) {
      toast({ tone: 'bad', message: describeError(error) });
    } finally {
      busy.current = false;
    }
  }

  return (action, success) => {
    if (!busy.current) {
      void run(action, success);
    }
  };
}
