import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { waitFor } from '../../scripts/shell';
import {
	emitted,
	hookStep,
	morePolls,
	opened,
	pollStep,
	publishTriggers,
} from '../support/triggers';
import { useRelease } from './release';

const real = useRelease('f902d60');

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
	await real.upgrade();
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
