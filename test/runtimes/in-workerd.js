// A Worker. `workerd test` calls its handler, so it needs no socket.
import './support/spy.js'
import * as lib from 'basefeed'
import * as lite from 'basefeed/lite'
import { runSuite } from './support/suite.js'
import vectors from './vectors.json'

export default {
  async test() {
    const report = await runSuite(lib, vectors, lite)
    console.log(JSON.stringify({ ...report, ranOn: navigator.userAgent, hasNodeCompat: typeof Buffer === 'function' }))
  },
}
