import { existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { installCommunityPackage, pack } from '../../scripts/n8n/install';
import { projectRoot, run, scratchFolder, waitFor } from '../../scripts/shell';
import { useStage } from '../support/stage';
import {
	emitted,
	hookStep,
	morePolls,
	opened,
	pollStep,
	publishTriggers,
} from '../support/triggers';

/** The first release. A shallow clone lacks it. */
const RELEASED = 'f902d60';

let scratch;
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const real = useStage(async () => {
	scratch = await scratchFolder('upgrade');
	const [folder, archive] = [join(scratch, 'released'), join(scratch, 'released.tar')];
	mkdirSync(folder);
	await run('git', ['archive', '--output', archive, RELEASED], { cwd: projectRoot });
	await run('tar', ['-xf', archive], { cwd: folder });
	symlinkSync(join(projectRoot, 'node_modules'), join(folder, 'node_modules'));
	return { source: await pack(folder, folder) };
});

test('a workflow with both triggers and an OAuth sign-in carries on after an upgrade', async () => {
	const { api, n8n, sandbox } = real;
	const hasBookings = () =>
		existsSync(
			join(n8n.folder, '.n8n/nodes/node_modules/n8n-nodes-bold/dist/nodes/Bold/resources/booking'),
		);
	const signedIn = { authentication: 'oAuth2' };
	const id = await publishTriggers(real, [hookStep('upgrade', signedIn), pollStep(signedIn)]);
	await waitFor('the hook', () => sandbox.store.webhooks.size > 0);
	await morePolls(real, 1);
	expect(await sandbox.report(opened('Before'))).toEqual([200]);
	await emitted(real, id, 'Poll', 1);
	await morePolls(real, 1);
	const hooks = structuredClone([...sandbox.store.webhooks.values()]);
	expect(hasBookings()).toBe(false);

	await n8n.pause();
	// Nobody can take a delivery now, so only the poll can bring this one.
	sandbox.store.events.push({
		...opened('While down'),
		id: sandbox.store.nextId(),
		time: new Date().toJSON(),
	});
	sandbox.store.expireBearers();
	await installCommunityPackage(n8n.folder, await pack(scratch));
	await n8n.resume();
	await emitted(real, id, 'Poll', 2);
	expect(await sandbox.report(opened('After'))).toEqual([200]);
	await emitted(real, id, 'Poll', 3);
	await morePolls(real);

	expect(hasBookings()).toBe(true);
	expect(await emitted(real, id, 'Poll', 0)).toEqual(['Before', 'While down', 'After']);
	expect(await emitted(real, id, 'Hook', 0)).toEqual(['Before', 'After']);
	expect([...sandbox.store.webhooks.values()]).toEqual(hooks);
	await api.unpublish(id);
	await waitFor('the hook to go', () => sandbox.store.webhooks.size === 0);
});
