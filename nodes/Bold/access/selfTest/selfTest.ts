import type { IDataObject } from 'n8n-workflow';
import type { BoldClient } from '../../transport/client';
import { withNulls } from '../../transport/json';
import { PACKAGE_VERSION } from '../../version';
import { tryBooking } from './booking';
import { cleanUp } from './cleanUp';
import { tryGroup } from './group';
import { readSite } from './organization';
import { tryRevoking } from './revoking';
import { tryShares } from './shares';
import { trySignIn } from './signIn';
import { type Job, Trial } from './trial';
import { tryUser } from './user';
import { hasPassed, verdictOn, verdictOnSignIn } from './verdict';

/**
 * Tries each job on throwaway records, and reports whether Bold answers as this package expects. No
 * step throws, so the clean-up always runs. The report holds our own words, IDs and flags, and of Bold's
 * words only its reason for refusing the throwaway user a code.
 */
export async function selfTest(
	newClient: () => BoldClient,
	redirectUri?: string,
): Promise<IDataObject> {
	// Otherwise every step would count as not tried, and hide the cause.
	const first = newClient();
	(await first.credential()).assertCanSign(first.host.authentication);
	const trial = new Trial(newClient);
	const site = await readSite(trial);
	const userId = await tryUser(trial);
	const signIn = await trySignIn(trial, userId, redirectUri);
	const removedAt = await tryShares(trial, site, userId);
	const groupId = await tryGroup(trial, site, userId);
	await tryRevoking(trial, site, userId, groupId);
	await tryBooking(trial, site);
	const leftBehind = await cleanUp(trial, site, userId);

	const of = (job: Job): string => verdictOn(trial.steps.filter(({ jobs }) => jobs.includes(job)));
	const verdict = {
		onboarding: of('onboarding') === 'works' ? verdictOnSignIn(signIn) : of('onboarding'),
		group: of('group'),
		bookings: of('bookings'),
		revoking: of('revoking'),
		review: of('review'),
	};
	return withNulls({
		verdict,
		passed: hasPassed(Object.values(verdict)),
		leftBehind,
		signIn,
		routes: trial.steps.map(({ step, route, result, detail }) =>
			withNulls({ step, route, result, detail }),
		),
		readings: trial.readings,
		autoRemoveDate: removedAt && new Date(removedAt).toISOString(),
		oldestEventDays: site.oldestEventDays,
		batteryLevels: [...new Set(site.locks.flatMap(({ batteryLevel }) => batteryLevel ?? []))],
		subscription: site.subscription ?? 'not known',
		version: PACKAGE_VERSION,
	});
}
