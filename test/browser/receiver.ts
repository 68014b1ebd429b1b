// The script of the page that stands in for Stately's inspector.
import { createBrowserReceiver } from '@statelyai/inspect'

const received = []
Object.assign(window, { received })
createBrowserReceiver().subscribe((event) => received.push(event))
