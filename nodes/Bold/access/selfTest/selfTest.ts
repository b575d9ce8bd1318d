import type { IDataObject } from 'n8n-workflow';
import type { BoldClient } from '../../transport/client';
import { withNulls } from '../../transport/json';
import { PACKAGE_VERSION } from '../../version';
import { tryBooking } from './booking';
import { cleanUp } from './cleanUp';
import { readSite } from './organization';
import { tryShares } from './shares';
import { type SignIn, trySignIn } from './signIn';
import { type Job, type Step, Trial } from './trial';
import { tryGroup, tryUser } from './user';

/**
 * Tries each job on throwaway records, and reports whether Bold answers as this package expects. No
 * step throws, so the clean-up always runs. The report holds our own words, IDs and flags only.
 */
export async function selfTest(
	newClient: () => BoldClient,
	redirectUri?: string,
): Promise<IDataObject> {
	const trial = new Trial(newClient);
	const site = await readSite(trial);
	const userId = await tryUser(trial);
	const signIn = await trySignIn(trial, userId, redirectUri);
	await tryGroup(trial, site, userId);
	const removedAt = await tryShares(trial, site, userId);
	await tryBooking(trial, site);
	const leftBehind = await cleanUp(trial, site);

	const steps = trial.steps.filter(({ isOptional }) => !isOptional);
	const of = (job: Job): string => verdictOn(steps.filter(({ jobs }) => jobs.includes(job)));
	const isWrongPerson = [signIn.Integration, signIn.Impersonate].some(
		({ result }) => result === 'someone else',
	);
	return withNulls({
		verdict: {
			onboarding: of('onboarding') === 'works' ? verdictOnSignIn(signIn) : of('onboarding'),
			group: of('group'),
			bookings: of('bookings'),
			revoking: of('revoking'),
			review: of('review'),
		},
		passed: !isWrongPerson && steps.every(({ result }) => result === 'as expected'),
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

function verdictOn(steps: Step[]): string {
	const [failed, skipped] = ['unexpected', 'not tried'].map((wanted) =>
		steps.find(({ result }) => result === wanted),
	);
	if (failed) return `does not work: ${failed.step}. ${failed.detail}`;
	return skipped ? `not tried: ${skipped.detail}` : 'works';
}

function verdictOnSignIn({ Integration, Impersonate, routeToUse }: SignIn): string {
	const results = [Integration.result, Impersonate.result];
	if (results.includes('the right person')) return `works: use the route ${routeToUse}`;
	if (results.includes('someone else'))
		return 'does not work: a code signs in someone else. Hand out no code';
	const failed = [Integration, Impersonate].find(({ result }) => result === 'not known');
	return failed ? `does not work: ${failed.why}` : `not tried: ${Integration.why}`;
}
