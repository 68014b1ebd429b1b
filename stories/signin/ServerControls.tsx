import { endSessions, expireAccessTokens } from './api'

export function ServerControls() {
  return (
    <div className="row">
      <button className="button" onClick={expireAccessTokens}>
        Expire the token
      </button>
      <button className="button" onClick={endSessions}>
        End the session
      </button>
    </div>
  )
}
