import { S3_KEY, startS3, startS3Front, withS3, type S3 } from './support/s3.ts';
import { sandbox } from './support/sandbox.ts';

const NO_KEY = { AWS_ACCESS_KEY_ID: undefined, AWS_SECRET_ACCESS_KEY: undefined };

withS3(() => {
  let server: S3;
  // No test sets a region, so each run has to find this one.
  beforeAll(async () => void (server = await startS3('eu-west-2')));
  afterAll(() => server.stop());

  async function setUp() {
    const [box, bucket] = [sandbox({ server: 'managed' }), await server.bucket()];
    Object.assign(box.env, server.env);
    const input = await bucket.put('in/a b+c%.csv', 'id\n1\n2\n');
    const load = (address, env = {}, exit = 0, to = 'lake') =>
      box.start(['load', address, '--table', 'items', '--to', to, '--json'], { env }).ended(exit);
    return { box, bucket, input, load };
  }

  test("a folder loads into a lake, a rerun reads no object, and a killed run's upload is aborted", async () => {
    const { box, bucket, load } = await setUp();
    const to = `${bucket.address}/lake`;
    await bucket.put('in/marker/', '');
    await bucket.put('in/z[1].csv', 'id\n4\n');
    expect((await load(`${bucket.address}/in`, {}, 0, to)).stderr).not.toMatch(/warning/i);

    for (const name of ['_tripline/staging/dead/0', 'theirs.parquet'])
      await bucket.call('POST', `lake/items/${name}`, 'uploads=');
    const front = await startS3Front(server);
    box.defer(front.stop);
    const { json } = await load(
      `s3a://${bucket.name}/in/*.csv`,
      { AWS_ENDPOINT_URL_S3: front.endpoint },
      0,
      to,
    );
    expect(json.files.map(({ status }) => status)).toEqual(['skipped', 'skipped']);
    expect(front.requests.join()).toContain('prefix=in/');
    expect(front.requests.filter((line) => /^GET [^?]*\/in\//.test(line))).toEqual([]);
    expect(await bucket.uploads()).toEqual(['lake/items/theirs.parquet']);
    const { stdout } = await box.tripline(['query', 'items', 'select sum(id) * 111 from items', '--to', to]);
    expect(stdout).toContain('777');
  });

  test('a public object loads unsigned, with no right to list', async () => {
    const { bucket, input, load } = await setUp();
    expect((await load(input, NO_KEY, 1)).stderr).toContain('No AWS credentials were found');
    await bucket.allow('s3:GetObject');
    expect((await load(input, NO_KEY)).json.files).toMatchObject([{ loaded: 2 }]);
    const forced = { AWS_SECRET_ACCESS_KEY: 'wrong', AWS_NO_SIGN_REQUEST: '1' };
    expect((await load(input, forced)).json.files).toMatchObject([{ status: 'skipped' }]);
    expect((await load(`${bucket.address}/in/`, NO_KEY, 1)).stderr).toContain('Permission is denied');
  });

  test("a profile's process gives the key", async () => {
    const { box, input, load } = await setUp();
    const key = {
      Version: 1,
      AccessKeyId: S3_KEY.AWS_ACCESS_KEY_ID,
      SecretAccessKey: S3_KEY.AWS_SECRET_ACCESS_KEY,
    };
    box.write('key.json', JSON.stringify(key));
    box.write('config', `[profile p]\ncredential_process = cat key.json\n`);
    const env = { ...NO_KEY, AWS_PROFILE: 'p', AWS_CONFIG_FILE: box.path('config') };
    expect((await load(input, env)).json.files).toMatchObject([{ loaded: 2 }]);
  });

  test.each([
    [{ AWS_SECRET_ACCESS_KEY: 'hunter2hunter2' }, 'refused the credentials'],
    [{ AWS_ENDPOINT_URL: 'http://me:hunter2@127.0.0.1:1' }, 'AWS_ENDPOINT_URL must be an address'],
  ])('%j is explained without the secret', async (env, message) => {
    const { input, load } = await setUp();
    const { stdout, stderr } = await load(input, env, 1);
    expect(stderr).toContain(message);
    expect(stdout + stderr).not.toContain('hunter2');
  });
});
