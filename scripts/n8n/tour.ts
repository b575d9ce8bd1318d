import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { DOORS } from '../../test/sandbox/store';
import { Plans } from './plans';
import { Provisioning } from './provisioning';
import { exampleNames, readExample, type Stage } from './stage';
import { boldStep, builtInStep, chain } from './workflow';

type Say = (text: string) => void;

/** What the demo shows. It leaves the examples in n8n, and their people in the sandbox. */
export async function tour(stage: Stage, say: Say): Promise<void> {
	say('Loading the credentials and examples');
	for (const name of (await exampleNames()).filter(
		(one) => one !== 'self-test' && one !== 'plans',
	)) {
		const id = await stage.addExample(name);
		if (name === 'onboarding') await stage.n8n.api.publish(id);
	}

	await runSelfTest(stage, say);
	await provisionTwice(stage, say);
	await showFrontDoor(stage, say);
	await followMember(stage, say);

	await onboard(stage, say);
}

async function provisionTwice(stage: Stage, say: Say): Promise<void> {
	const provisioning = await Provisioning.on(stage);
	const first = await readFile(join(stage.n8n.filesFolder, 'people.csv'), 'utf8');
	const second = first.replace(/^Café,.*$/m, 'Night desk,night@example.com,,Active');
	for (const [title, file] of Object.entries({
		'Synced the group Staff with people.csv': first,
		'And again, with one row replaced': second,
	})) {
		const { gained, lost } = await provisioning.run(file);
		say(`
${title}:
  gained the front door  ${gained.join(', ') || 'nobody'}
  lost it                ${lost.join(', ') || 'nobody'}`);
	}
}

async function followMember(stage: Stage, say: Say): Promise<void> {
	const plans = await Plans.on(stage);
	await moveIn(stage, plans, say);
	say('\nThen one member, by webhook:');
	const member = { id: 'M-5', email: 'kitchen@example.com', plan: 'Flex' };
	for (const [step, change] of Object.entries({
		'signs up': {},
		'gets a new email': { email: 'canteen@example.com' },
		'changes plan': { plan: 'Workshop' },
		cancels: { status: 'cancelled' },
	})) {
		const { status, body } = await plans.post(Object.assign(member, change));
		if (status !== 200) throw new Error(`The webhook gave ${status}: ${body.error}`);
		const doors = plans.doorsOf(body.userId).join(', ') || 'no door';
		say(
			`  ${step.padEnd(17)} user ${body.userId}, ${body.code ? 'a code ' : 'no code'}  opens ${doors}`,
		);
	}
	await blockMember(stage, plans, say);
}

async function blockMember(stage: Stage, plans: Plans, say: Say): Promise<void> {
	const member = { id: 'M-1', email: 'reception@example.com', plan: 'Flex' };
	const userId = stage.sandbox.store.contacts.get(member.email);
	const tell = (step: string): void =>
		say(`  ${step.padEnd(34)} opens ${plans.doorsOf(userId).join(', ') || 'no door'}`);
	say(`\nA member who is active on the list, user ${userId}:`);
	tell('today');
	const workflow = chain('Bold: block a member', [
		builtInStep('Start', 'manualTrigger', 1),
		boldStep('Block', {
			resource: 'user',
			operation: 'revokeAccess',
			userId: { __rl: true, mode: 'externalId', value: member.id },
			options: { block: true },
		}),
	]);
	const { error } = await stage.n8n.api.run(await stage.add(workflow), 'Start');
	if (error) throw new Error(`The block failed: ${error.message}`);
	tell('is blocked');
	const { body } = await plans.post(member);
	tell(`is posted as active, gets ${body.code ? 'a code' : 'no code'}`);
	await plans.runNightly();
	tell('after the next night');
}

async function showFrontDoor(stage: Stage, say: Say): Promise<void> {
	const { api } = stage.n8n;
	const filters = { deviceId: String(DOORS.front) };
	const workflow = chain('Bold: who can open the front door', [
		builtInStep('Start', 'manualTrigger', 1),
		boldStep('Access', { resource: 'access', operation: 'getAll', returnAll: true, filters }),
	]);
	const { runData, error } = await api.run(await stage.add(workflow), 'Start');
	if (error) throw new Error(`The report failed: ${error.message}`);
	say('\nWho can open the front door now:');
	for (const { json } of runData.Access[0].data?.main[0] ?? [])
		say(`  ${String(json.email ?? json.phone).padEnd(22)} ${json.through}`);
}

async function runSelfTest(stage: Stage, say: Say): Promise<void> {
	const { api } = stage.n8n;
	const workflow = await readExample('self-test');
	for (const { parameters } of workflow.nodes)
		if (parameters.operation) parameters.options = { redirectUri: stage.app.redirectUri };
	const { runData, error } = await api.run(await stage.add(workflow), 'Start');
	if (error) throw new Error(`The self-test failed: ${error.message}`);
	const { passed, verdict } = runData.Report[0].data?.main[0]?.[0].json ?? {};
	say(`\nThe self-test ${passed ? 'passed' : 'did not pass'}:`);
	for (const [job, result] of Object.entries(verdict ?? {})) say(`  ${job.padEnd(11)} ${result}`);
}

async function moveIn(stage: Stage, plans: Plans, say: Say): Promise<void> {
	const { store, files } = stage.sandbox;
	const flex = [...store.userGroups.values()].find(({ name }) => name === 'Flex');
	const invited = [
		{ firstName: 'Post', lastName: 'Room' },
		{ firstName: 'Bike', lastName: 'Shed', emailAddress: 'shed@example.com' },
	].map((user) => store.addUser(user));
	for (const userId of invited) flex?.members.add(userId);
	const rows = ['M-6,Post Room,room@example.com', 'M-7,Bicycle Shed,shed@example.com'];
	files.set(
		'/plans.csv',
		files.get('/plans.csv') + rows.map((row) => `${row},Flex,Active,,\n`).join(''),
	);

	say(
		'\nMoving the groups Flex and Workshop onto plans.csv. The preview pairs two members whom staff invited:',
	);
	const [preview] = await plans.runOnceWith({ dryRun: true });
	for (const [, pair] of preview.matchAll(/^Failed: (.*?)\. /gm)) say(`  ${pair}`);
	await plans.runOnceWith({ acceptMatches: true });
	const linked = invited.map((id) => `user ${id} is ${store.users.get(id)?.externalId}`);
	say(`  After one run with Accept Matches, ${linked.join(' and ')}.`);
	say(`  The next night sends ${(await plans.runNightly()).length > 0 ? 'a' : 'no'} message.`);
}

async function onboard(stage: Stage, say: Say): Promise<void> {
	const phone = '+31611223344';
	const { reply, signedInAs } = await stage.onboard('guest@example.com', phone);
	const second = await stage.post('bold-onboarding', { email: 'intern@example.com', phone });
	say(`
Onboarded guest@example.com through the webhook:
  user ID  ${reply.userId}
  code     ${reply.code}
The sandbox accepted that code: the app is signed in as ${signedInAs}.
A second person with the same phone got ${second.body.code ? 'a code too' : 'no code'} (status ${second.status}).`);
}
