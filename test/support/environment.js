import { devNull } from 'node:os';
import fc from 'fast-check';

// Tests reach loopback only, and a developer's own settings must not steer them.
for (const name of Object.keys(process.env)) {
  if (/^(TRIPLINE_(?!CACHE_DIR$)|AWS_)/.test(name)) delete process.env[name];
}
process.env.TRIPLINE_OFFLINE = '1';
process.env.METADATA_SERVER_DETECTION = 'none';
process.env.AWS_EC2_METADATA_DISABLED = 'true';
// Without an endpoint, an s3:// address would go to AWS.
process.env.AWS_ENDPOINT_URL = 'http://127.0.0.1:1';
process.env.AWS_CONFIG_FILE = process.env.AWS_SHARED_CREDENTIALS_FILE = devNull;
// With this set, every Node process that a test starts would first parse all the certificates.
delete process.env.NODE_EXTRA_CA_CERTS;

fc.configureGlobal({ seed: Number(process.env.TEST_SEED ?? 20240101) });
