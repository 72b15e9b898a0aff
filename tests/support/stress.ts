// `npm run test:threads` runs every test with these defaults.
import { DEFINITIONS } from '../../src/settings/definitions.js';

Object.assign(DEFINITIONS['kindling.threads'], { default: 3 });
Object.assign(DEFINITIONS['kindling.parallel'], { default: 'always' });
Object.assign(DEFINITIONS['kindling.batchSize'], { default: 7 });
