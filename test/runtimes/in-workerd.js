// A Worker. `workerd test` calls its handler, so it needs no socket.
import './support/spy.js'
import * as lib from 'basefeed'
import { runSuite } from './support/suite.js'
import vectors from './vectors.json'

export default {
  async test() {
    const report = await runSuite(lib, vectors)
    console.log(JSON.stringify({ ...report, ranOn: navigator.userAgent, hasNodeCompat: typeof Buffer === 'function' }))
  },
}
