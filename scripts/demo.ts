import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { DOORS } from '../test/sandbox/store';
import { Plans } from './n8n/plans';
import { Provisioning } from './n8n/provisioning';
import { N8n } from './n8n/server';
import { exampleNames, readExample, Stage } from './n8n/stage';
import { boldStep, builtInStep, chain } from './n8n/workflow';

async function provisionTwice(stage: Stage): Promise<void> {
	const provisioning = await Provisioning.on(stage);
	const first = await readFile(join(stage.n8n.filesFolder, 'people.csv'), 'utf8');
	const second = first.replace(/^Café,.*$/m, 'Night desk,night@example.com,,Active');
	for (const [title, file] of Object.entries({
		'Synced the group Staff with people.csv': first,
		'And again, with one row replaced': second,
	})) {
		const { gained, lost } = await provisioning.run(file);
		console.log(`
${title}:
  gained the front door  ${gained.join(', ') || 'nobody'}
  lost it                ${lost.join(', ') || 'nobody'}`);
	}
}

async function followMember(stage: Stage): Promise<void> {
	const plans = await Plans.on(stage);
	await plans.runNightly();
	console.log('\nSynced the groups Flex and Workshop with plans.csv. Then one member, by webhook:');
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
		console.log(
			`  ${step.padEnd(17)} user ${body.userId}, ${body.code ? 'a code ' : 'no code'}  opens ${doors}`,
		);
	}
	await blockMember(stage, plans);
}

async function blockMember(stage: Stage, plans: Plans): Promise<void> {
	const member = { id: 'M-1', email: 'reception@example.com', plan: 'Flex' };
	const userId = stage.sandbox.store.contacts.get(member.email);
	const tell = (step: string): void =>
		console.log(`  ${step.padEnd(34)} opens ${plans.doorsOf(userId).join(', ') || 'no door'}`);
	console.log(`\nA member who is active on the list, user ${userId}:`);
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

async function showFrontDoor(stage: Stage): Promise<void> {
	const { api } = stage.n8n;
	const filters = { deviceId: String(DOORS.front) };
	const workflow = chain('Bold: who can open the front door', [
		builtInStep('Start', 'manualTrigger', 1),
		boldStep('Access', { resource: 'access', operation: 'getAll', returnAll: true, filters }),
	]);
	const { runData, error } = await api.run(await stage.add(workflow), 'Start');
	if (error) throw new Error(`The report failed: ${error.message}`);
	console.log('\nWho can open the front door now:');
	for (const { json } of runData.Access[0].data?.main[0] ?? [])
		console.log(`  ${String(json.email ?? json.phone).padEnd(22)} ${json.through}`);
}

async function runSelfTest(stage: Stage): Promise<void> {
	const { api } = stage.n8n;
	const workflow = await readExample('self-test');
	for (const { parameters } of workflow.nodes)
		if (parameters.operation) parameters.options = { redirectUri: stage.app.redirectUri };
	const { runData, error } = await api.run(await stage.add(workflow), 'Start');
	if (error) throw new Error(`The self-test failed: ${error.message}`);
	const { passed, verdict } = runData.Report[0].data?.main[0]?.[0].json ?? {};
	console.log(`\nThe self-test ${passed ? 'passed' : 'did not pass'}:`);
	for (const [job, result] of Object.entries(verdict ?? {}))
		console.log(`  ${job.padEnd(11)} ${result}`);
}

async function show(n8n: N8n): Promise<void> {
	console.log('Building and installing the package, and starting n8n and the Bold sandbox');
	const stage = await Stage.on(n8n);

	console.log('Loading the credentials and examples');
	for (const name of (await exampleNames()).filter(
		(one) => one !== 'self-test' && one !== 'plans',
	)) {
		const id = await stage.addExample(name);
		if (name === 'onboarding') await n8n.api.publish(id);
	}

	await runSelfTest(stage);
	await provisionTwice(stage);
	await showFrontDoor(stage);
	await followMember(stage);

	const phone = '+31611223344';
	const { reply, signedInAs } = await stage.onboard('guest@example.com', phone);
	const second = await stage.post('bold-onboarding', { email: 'intern@example.com', phone });
	console.log(`
Onboarded guest@example.com through the webhook:
  user ID  ${reply.userId}
  code     ${reply.code}
The sandbox accepted that code: the app is signed in as ${signedInAs}.
A second person with the same phone got ${second.body.code ? 'a code too' : 'no code'} (status ${second.status}).

Editor    ${n8n.url}
Email     ${n8n.api.owner.email}
Password  ${n8n.api.owner.password}

Onboard someone else:
  curl ${n8n.url}/webhook/bold-onboarding -H 'X-Api-Key: ${stage.apiKey}' -d email=you@example.com

Ctrl-C ends n8n and the sandbox, and deletes their data.`);
}

async function main(): Promise<void> {
	const n8n = await N8n.create();
	let ending: Promise<never> | undefined;
	const end = (code: number): Promise<never> =>
		(ending ??= n8n.stop().then(() => process.exit(code)));
	for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => void end(0));
	await show(n8n).catch(async (error) => {
		if (!ending) console.error(error);
		await end(1);
	});
}

void main();
