import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../../scripts/shell';
import { useRelease } from './release';

const real = useRelease('cc6583c');

test('a published onboarding of version 1.2 carries on, and stops handing out the wrong sign-in', async () => {
	const { api, n8n, stage } = real;
	const workflow = JSON.parse(readFileSync(join(projectRoot, 'examples/onboarding.json'), 'utf8'));
	for (const node of workflow.nodes) if (node.type.endsWith('.bold')) node.typeVersion = 1.2;
	await api.publish(await stage.add(workflow));
	const phone = '+31612345678';
	const { reply } = await stage.onboard('boss@example.com', phone);
	expect((await stage.onboard('intern@example.com', phone)).signedInAs).toBe('boss@example.com');

	await n8n.pause();
	await real.upgrade();
	await n8n.resume();

	expect((await stage.onboard('boss@example.com', phone)).reply.userId).toBe(reply.userId);
	await expect(stage.onboard('intern@example.com', phone)).rejects.toThrow(
		'does not have this email',
	);
});
