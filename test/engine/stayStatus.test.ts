import { liveShares } from '../sandbox/doors';
import { STAY, withBookings } from './support/booking';
import { CONTINUE } from './support/run';

const MAPPED = { additionalFields: { status: '={{ $json.status }}' } };
const withStays = (work) =>
	withBookings((world) => {
		const sync = (statuses, parameters = MAPPED, settings = {}) =>
			world.bold(
				'booking.sync',
				{ ...STAY, list: 'Loft', reference: '={{ $json.code }}', dryRun: false, ...parameters },
				{ settings, items: statuses.map((status, index) => ({ code: `B-${index}`, status })) },
			);
		const withKeys = () =>
			liveShares(world.store)
				.map(({ receiver }) => Number(receiver.user.externalId.split('-').at(-1)))
				.sort();
		return work({ ...world, sync, withKeys });
	});

test("a Sync names every word that it does not know, and follows the builder's lists", () =>
	withStays(async ({ sync, withKeys }) => {
		const statuses = [
			'confirmed',
			'Currently hosting',
			1,
			true,
			'Canceled by guest',
			'invitee.canceled',
			'BOOKING_CANCELLED',
			'black',
			0,
			false,
			'cancelled',
		];
		await sync(statuses.map(() => 'confirmed'));
		const { error } = await sync(statuses);
		expect(error.description).toContain(
			'"Currently hosting", "1", "true", "invitee.canceled", "BOOKING_CANCELLED", "black", "0", "false"',
		);
		const options = {
			maxRemovals: 9,
			statusesWithAccess: 'Currently hosting\n1\ntrue',
			statusesWithoutAccess:
				'Canceled by guest\ninvitee.canceled\nBOOKING_CANCELLED\nblack\n0\nfalse',
		};
		const { json, hints } = await sync(statuses, { ...MAPPED, options });
		expect(withKeys()).toEqual([0, 1, 2, 3]);
		expect(json[4].note).toContain('"Status" is Canceled by guest.');
		expect(hints[1]).toMatch(/^"Status": confirmed 1 in, Currently hosting 1 in, .*black 1 out/);
	}));

test('Create or Update follows the same lists', () =>
	withStays(async ({ book, keys }) => {
		const options = { statusesWithAccess: '*', statusesWithoutAccess: 'Checked out' };
		for (const [status, count] of [
			['Hosting', 1],
			['Checked out', 0],
			['Hosting', 1],
			['cancelled', 0],
		]) {
			await book({ additionalFields: { status }, options });
			expect([status, keys().length]).toEqual([status, count]);
		}
		expect((await book({ options })).error).toContain('the listed statuses would do nothing');
	}));

test('a mapped status that is empty is refused', () =>
	withStays(async ({ sync, book, withKeys }) => {
		expect((await sync([''])).error?.message).toContain("'Status' is empty");
		expect((await book(MAPPED)).error).toContain("'Status' is missing");
		expect(withKeys()).toEqual([]);
		await sync([''], { ...MAPPED, options: { statusesWithAccess: '(empty)' } });
		expect(withKeys()).toEqual([0]);
	}));

test('a Sync refuses a stay whose status says cancelled and is not mapped', () =>
	withStays(async ({ sync, withKeys }) => {
		const { json } = await sync(['confirmed', 'Cancelled'], {}, CONTINUE);
		expect([json[1].error, withKeys()]).toEqual([
			expect.stringContaining('map "status" to it'),
			[0],
		]);
	}));
