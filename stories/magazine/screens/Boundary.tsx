import { Component, useEffect } from 'react'
import type { ReactNode } from 'react'
import { messageOf } from '../../shared/backend'
import { isTransient } from '../store/api'
import { HOME, Link } from './router'

function FailedPage({ error, retry }: { error: unknown; retry: () => void }) {
  // A page that is not shown watches no query, so nothing else would load it.
  useEffect(() => {
    addEventListener('online', retry)
    return () => removeEventListener('online', retry)
  }, [retry])
  return (
    <div className="column dead-end" role="alert">
      <h1>{isTransient(error) ? 'This page did not load' : 'Nothing here'}</h1>
      <p>{messageOf(error)}</p>
      {isTransient(error) && (
        <button className="pill solid" onClick={retry}>
          Try again
        </button>
      )}
      <Link to={HOME}>Go to the front page</Link>
    </div>
  )
}

interface Props {
  /** A failure shows until this changes. A `key` would also end the Suspense boundary inside. */
  place: string
  children: ReactNode
}

interface State {
  place?: string
  failure?: { error: unknown }
}

export class Boundary extends Component<Props, State> {
  override state: State = {}

  static getDerivedStateFromError = (error: unknown): State => ({ failure: { error } })

  static getDerivedStateFromProps = ({ place }: Props, state: State): State =>
    place === state.place ? state : { place, failure: undefined }

  retry = () => this.setState({ failure: undefined })

  override render() {
    const { failure } = this.state
    return failure ? <FailedPage error={failure.error} retry={this.retry} /> : this.props.children
  }
}
