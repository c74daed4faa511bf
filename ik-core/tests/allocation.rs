//! A solve does not allocate. This is a program of its own, as it replaces the allocator.

mod support;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use ik_core::{EffectorId, PropertyId, solve};
use support::{Case, Random, Rig};

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn a_frame_allocates_nothing() {
    for seed in 0..20 {
        let (rig, mut random) = (Rig::generated(seed), Random(seed));
        let mut case =
            Case::relaxed(&rig).with(PropertyId::FloorFeetEnabled, true).with(PropertyId::LimitsEnabled, true);
        for &effector in EffectorId::ALL {
            let [pull, resist] = [(); 2].map(|()| random.between(-1.0, 2.0));
            case = case
                .shift(effector, random.in_cube(0.3))
                .turn(effector, random.turn(1.0))
                .pull(effector, pull)
                .resist(effector, resist);
        }
        let (mut state, mut matched) = (case.stance.clone(), case.effectors.clone());
        let before = ALLOCATIONS.get();
        assert!(before > 0, "the allocator is not counting");
        state.clone_from(&case.stance);
        matched.match_state(&rig.character, &state, &case.properties);
        solve(&rig.character, &mut state, &case.effectors, &case.properties);
        assert_eq!(ALLOCATIONS.get(), before);
        assert_ne!(state, case.stance);
    }
}
