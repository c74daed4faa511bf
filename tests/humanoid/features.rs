//! What real rigs have beside a body, to add to a [`Sketch`].

use crate::builder::{FINGERS, SIDES, Sketch, v};

pub fn add_floor_root(sketch: &mut Sketch) {
    sketch.insert_above("Hips", "root", 0.0);
}

pub fn add_tail_hair_and_skirt(sketch: &mut Sketch) {
    sketch.add_strand("tail", "Hips", v(0.0, 0.95, -0.1), v(0.0, -0.15, -0.1), 6, 0.04);
    sketch.add_strand("ahoge", "Head", v(0.0, 1.76, 0.0), v(0.0, 0.015, 0.02), 2, 0.005);
    for (side, sign) in SIDES {
        sketch.add_strand(
            &format!("hair_{side}"),
            "Head",
            v(sign * 0.12, 1.72, -0.05),
            v(sign * 0.04, -0.24, -0.02),
            4,
            0.04,
        );
        sketch.add_strand(
            &format!("skirt_{side}"),
            "Hips",
            v(sign * 0.15, 0.97, 0.0),
            v(sign * 0.04, -0.2, 0.0),
            3,
            0.08,
        );
        sketch.add_strand(&format!("breast_{side}"), "Spine2", v(sign * 0.08, 1.35, 0.08), v(0.0, 0.0, 0.04), 2, 0.04);
    }
}

pub fn add_wings(sketch: &mut Sketch) {
    for (side, sign) in SIDES {
        sketch.add_strand(
            &format!("wing_{side}"),
            "Spine2",
            v(sign * 0.08, 1.42, -0.13),
            v(sign * 0.33, 0.1, -0.1),
            4,
            0.08,
        );
    }
}

pub fn add_props(sketch: &mut Sketch) {
    sketch.add_fleshed("sword", "RightHand", v(-0.8, 1.43, 0.0), v(-0.8, 1.43, 0.9), 0.02);
    sketch.add("shield_socket", "LeftForeArm", v(0.6, 1.5, 0.0));
    sketch.add("LeftEye", "Head", v(0.03, 1.68, 0.08));
    sketch.add("RightEye", "Head", v(-0.03, 1.68, 0.08));
}

/// Whole copies of each limb that move no skin, and the handles that drive them.
pub fn add_ik_controls(sketch: &mut Sketch) {
    for (side, sign) in SIDES {
        for (parts, mut parent) in
            [(["Arm", "ForeArm", "Hand"], "Spine2".to_owned()), (["UpLeg", "Leg", "Foot"], "Hips".to_owned())]
        {
            for part in parts {
                let (key, at) = (format!("{side}{part}_IK"), sketch.bone(&format!("{side}{part}")).at);
                sketch.add(&key, &parent, at);
                parent = key;
            }
        }
        sketch.add(&format!("hand_ik.{side}"), "Armature", v(sign * 0.73, 1.45, 0.0));
        sketch.add(&format!("knee_pole.{side}"), "Armature", v(sign * 0.09, 0.5, 0.5));
    }
}

pub fn add_tips(sketch: &mut Sketch) {
    sketch.add("HeadTop_End", "Head", v(0.0, 1.8, 0.0));
    for (side, sign) in SIDES {
        sketch.add(&format!("{side}Toe_End"), &format!("{side}ToeBase"), v(sign * 0.09, 0.02, 0.2));
        // Two knuckles and a tip, which is not the third.
        for finger in FINGERS {
            let key = format!("{side}Hand{finger}3");
            let at = sketch.bone(&key).at;
            sketch.remove(&key);
            sketch.add(&format!("{side}Hand{finger}2_end"), &format!("{side}Hand{finger}2"), at);
        }
    }
}

pub fn add_twists(sketch: &mut Sketch, in_line: bool) {
    for (side, _) in SIDES {
        for (top, bottom) in [("Arm", "ForeArm"), ("ForeArm", "Hand"), ("UpLeg", "Leg"), ("Leg", "Foot")] {
            let [from, to] = [top, bottom].map(|part| sketch.bone(&format!("{side}{part}")).at);
            if in_line {
                sketch.insert_above(&format!("{side}{bottom}"), &format!("{side}{top}Roll"), 0.5).flesh =
                    vec![(from.midpoint(to), to, 0.04)];
                continue;
            }
            for (number, share) in [(2, 0.66), (1, 0.33)] {
                let key = format!("Leaf{side}{top}Roll{number}");
                sketch.add_fleshed(
                    &key,
                    &format!("{side}{top}"),
                    from.lerp(to, share),
                    from.lerp(to, share + 0.2),
                    0.04,
                );
                sketch.bone(&key).name = format!("{top}_twist_0{number}_{side}");
            }
        }
    }
}

pub fn add_plain_nodes(sketch: &mut Sketch) {
    for (place, key) in sketch.keys()[1..].iter().enumerate() {
        sketch.insert_above(key, &format!("{key}_offset"), [0.0, 0.5, 1.0][place % 3]).is_bone = false;
    }
}

/// Three characters with the same names, two of them touching.
pub fn crowd() -> Sketch {
    let mut crowd = Sketch::plain();
    for (copy, x) in [("B", 0.7), ("C", -2.0)] {
        let mut other = Sketch::plain();
        other.warp(&other.keys(), |at| at + v(x, 0.0, 0.0));
        for mut bone in other.bones {
            (bone.key, bone.parent) =
                (format!("{copy}{}", bone.key), bone.parent.map(|parent| format!("{copy}{parent}")));
            crowd.bones.push(bone);
        }
        crowd.bone(&format!("{copy}Armature")).name = copy.to_owned();
    }
    crowd
}
