import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { installCommunityPackage, pack } from '../../scripts/n8n/install';
import { projectRoot, run, scratchFolder } from '../../scripts/shell';
import { useStage } from '../support/stage';

/** As `useStage`, with an earlier release, which a shallow clone lacks. `upgrade` installs this one. */
export function useRelease(commit) {
	let scratch;
	afterAll(() => rmSync(scratch, { recursive: true, force: true }));
	const real = useStage(async () => {
		scratch = await scratchFolder('upgrade');
		const [folder, archive] = [join(scratch, 'released'), join(scratch, 'released.tar')];
		mkdirSync(folder);
		await run('git', ['archive', '--output', archive, commit], { cwd: projectRoot });
		await run('tar', ['-xf', archive], { cwd: folder });
		symlinkSync(join(projectRoot, 'node_modules'), join(folder, 'node_modules'));
		return { source: await pack(folder, folder) };
	});
	real.upgrade = async () => await installCommunityPackage(real.n8n.folder, await pack(scratch));
	return real;
}
