import fc from 'fast-check';
import { PLAN_DOORS, withPlans } from './support/plans';
import { CONTINUE, id, named } from './support/run';

const PLANS = Object.keys(PLAN_DOORS);
const DAY_MS = 86_400_000;
const OUTAGE = { from: 150, to: 153 };

afterEach(() => jest.restoreAllMocks());

test('through twelve months, after each night the doors are right or that person has a failed item', () =>
	withPlans({}, async ({ sandbox, store, bold, post, sync, plansOfUser }) => {
		const draws = fc.sample(fc.noBias(fc.nat(9999)), { seed: 49, numRuns: 6000 });
		const pick = (some) => some[draws.pop() % some.length];
		const [realNow, start] = [Date.now, Date.now()];
		const dateOf = (day) => new Date(start + day * DAY_MS).toJSON().slice(0, 10);
		let today = 0;
		jest.spyOn(Date, 'now').mockImplementation(() => realNow() + today * DAY_MS);

		const people = [];
		const join = () =>
			people[
				people.push({
					externalId: `M-${people.length}`,
					email: `m${people.length}@example.com`,
					firstName: `Desk${people.length}`,
					lastName: 'Member',
					value: pick(PLANS),
				}) - 1
			];
		const isIn = ({ lastDay, isBlocked }) => !isBlocked && (!lastDay || lastDay >= dateOf(today));
		const usersOf = ({ externalId }) =>
			[...store.users.values()].filter((user) => user.externalId === externalId);
		const tell = ({ externalId, email, firstName, lastName, value, lastDay = '' }) =>
			post(externalId, { email, firstName, lastName, value, lastDay });
		const withChange = (fits, change) => async () => {
			const person = pick(people.filter(fits));
			if (person) await tell(Object.assign(person, change(person)));
		};
		const blocking = (isBlocked, name, more) => async () => {
			const person = pick(
				people.filter((one) => Boolean(one.isBlocked) !== isBlocked && usersOf(one).length > 0),
			);
			if (person && !(await bold(name, { userId: id(usersOf(person)[0].id), ...more })).error)
				await tell(Object.assign(person, { isBlocked }));
		};
		const events = [
			() => tell(join()),
			withChange(isIn, () => ({ value: pick(PLANS) })),
			withChange(isIn, ({ externalId }) => ({
				email: `${externalId}.${today}@example.com`.toLowerCase(),
			})),
			withChange(
				({ lastDay }) => lastDay,
				() => ({ lastDay: undefined }),
			),
			withChange(
				({ lastDay }) => lastDay,
				() => ({ lastDay: undefined }),
			),
			blocking(true, 'user.revokeAccess', { options: { block: true } }),
			blocking(false, 'userGroup.removeUser', { userGroupId: named('Blocked (n8n)') }),
			...Array(9).fill(() => undefined),
		];
		while (people.length < 60) join();

		const seen = { redNights: 0, mostRemoved: 0, blocked: 0 };
		for (; today < 365; today++) {
			const isDown = today >= OUTAGE.from && today < OUTAGE.to;
			sandbox.fault = isDown ? () => ({ play: { status: 403 } }) : undefined;
			// A seventh of the members give notice for the end of each month.
			if (today % 30 === 10)
				for (const person of people.filter(isIn).filter((_, at) => at % 7 === (today / 10) % 7))
					person.lastDay = dateOf(today + 19);
			await pick(events)();

			const rows = people.map((one) => ({
				'Member ID': one.externalId,
				Name: `${one.firstName} ${one.lastName}`,
				Email: one.email,
				Plan: one.value,
				Until: one.lastDay ?? '',
			}));
			const { json } = await sync(
				rows,
				{ whoGetsAccess: 'everyone', columns: { lastDay: 'Until' } },
				CONTINUE,
			);
			seen.redNights += Number(json.some(({ error }) => error));
			seen.mostRemoved = Math.max(
				seen.mostRemoved,
				json.filter(({ outcome }) => outcome === 'removed').length,
			);
			seen.blocked += Number(people.some((one) => one.isBlocked && !one.lastDay));
			const wrong = people.filter(
				(person, at) =>
					!(json[at] ?? json[0]).error &&
					usersOf(person)
						.flatMap((user) => plansOfUser(user.id))
						.join() !== (isIn(person) ? person.value : ''),
			);
			expect([today, wrong]).toEqual([today, []]);
		}
		expect(seen.redNights).toBe(OUTAGE.to - OUTAGE.from);
		expect([seen.mostRemoved > 7, seen.blocked > 30]).toEqual([true, true]);
	}));
