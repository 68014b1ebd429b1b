import { server } from './api'

export function ServerControls() {
  return (
    <div className="row">
      <button className="button" onClick={server.expireAccessTokens}>
        Expire the token
      </button>
      <button className="button" onClick={server.endSessions}>
        End the session
      </button>
    </div>
  )
}
