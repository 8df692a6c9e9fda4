import '../support/spy.js'
import * as lib from '../../dist/index.js'
import * as lite from '../../dist/lite.js'
import { enableSimd } from '../../dist/simd.js'
import { runSuite } from '../support/suite.js'

let violations = 0
document.addEventListener('securitypolicyviolation', () => violations++)

async function countViolations() {
  await new Promise((resolve) => setTimeout(resolve, 200))
  return violations
}

async function report() {
  const vectors = await (await fetch('/vectors')).json()
  const before = { ...(await runSuite(lib, vectors, lite)), violations: await countViolations() }
  const hasSimd = enableSimd()
  return { before, hasSimd, after: { ...(await runSuite(lib, vectors, lite)), violations: await countViolations() } }
}

fetch('/report', { method: 'POST', body: JSON.stringify(await report().catch((error) => `${error}\n${error.stack}`)) })
