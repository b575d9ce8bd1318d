import { N8n } from './n8n/server';
import { Stage } from './n8n/stage';
import { tour } from './n8n/tour';

async function show(n8n: N8n): Promise<void> {
	console.log('Building and installing the package, and starting n8n and the Bold sandbox');
	const stage = await Stage.on(n8n);

	await tour(stage, console.log);
	console.log(`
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
