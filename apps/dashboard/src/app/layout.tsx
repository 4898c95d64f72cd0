import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import 'uplot/dist/uPlot.min.css';
import '../styles/tokens.css';
import '../styles/base.css';
import '../styles/shell.css';
import '../styles/controls.css';
import '../styles/surfaces.css';
import '../styles/charts.css';
import '../styles/code.css';
import '../styles/failures.css';
import '../styles/source.css';
import '../styles/layout.css';
import { Suspense, type ReactNode } from 'react';

export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en" suppressHydrationWarning>
      <head>
        <link rel="icon" href="/icon.svg" type="image/svg+xml" />
        <script src="/theme.js" />
      </head>
      <body>
        <noscript>The Longcheck dashboard needs JavaScript.</noscript>
        <Suspense>{children}</Suspense>
      </body>
    </html>
  );
}
