import { Sandbox } from '../../sandbox';
import { sandboxCredentials } from './credentials';

/** Gives the work a fresh sandbox and credentials for it. */
export async function withSandbox(work) {
	const sandbox = await Sandbox.start();
	try {
		return await work(sandbox, sandboxCredentials(sandbox));
	} finally {
		await sandbox.stop();
	}
}

export const people = (count) =>
	Array.from({ length: count }, (_, index) => ({ email: `person${index}@example.com` }));

export const BY_EMAIL = { email: '={{ $json.email }}' };
