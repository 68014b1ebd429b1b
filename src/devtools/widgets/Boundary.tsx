import { Component } from 'react'
import type { ReactNode } from 'react'
import { summarize } from '../values/summary'

interface State {
  failure?: { error: unknown }
}

/** The panel reads whatever the app holds. If that throws, the app must not go down with it. */
export class Boundary extends Component<{ children: ReactNode }, State> {
  override state: State = {}

  static getDerivedStateFromError(error: unknown): State {
    return { failure: { error } }
  }

  override render(): ReactNode {
    const { failure } = this.state
    if (!failure) return this.props.children
    return (
      <div className="notice" role="alert">
        <strong>This view could not be shown.</strong>
        <code>{summarize(failure.error).text}</code>
        <button
          type="button"
          className="button"
          onClick={() => this.setState({ failure: undefined })}
        >
          Try again
        </button>
      </div>
    )
  }
}
