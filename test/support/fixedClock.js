// Lets every run of the tests begin on the same day, so that the dates in them never expire. The clock runs on.
const RealDate = Date;
const ahead = RealDate.parse('2026-12-24T12:00:00Z') - RealDate.now();
const now = () => RealDate.now() + ahead;

function FixedDate(...values) {
	if (!new.target) return new RealDate(FixedDate.now()).toString();
	return Reflect.construct(RealDate, values.length > 0 ? values : [now()], new.target);
}

Object.setPrototypeOf(FixedDate, RealDate);
globalThis.Date = Object.assign(FixedDate, { prototype: RealDate.prototype, now });
