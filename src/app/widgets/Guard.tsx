import { Component, type ReactNode } from 'react';

interface Props {
  readonly fallback?: ReactNode;
  readonly children: ReactNode;
}

/** Keeps the rest of the page alive where one part cannot be loaded or drawn. */
export class Guard extends Component<Props, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError(): { failed: boolean } {
    return { failed: true };
  }

  override render(): ReactNode {
    if (!this.state.failed) return this.props.children;
    return (
      this.props.fallback ?? (
        <p role="alert" className="empty">
          This part of the page could not be loaded. Your text is kept: reload the page.
        </p>
      )
    );
  }
}
