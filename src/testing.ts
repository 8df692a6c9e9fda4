export { verifyCodec } from './testing/verify-codec.js'
