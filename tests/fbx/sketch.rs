//! Small ASCII FBX files, in centimetres at 24 frames a second.

use std::fmt::Write;

const TICKS_PER_FRAME: i64 = 1_924_423_250;
const STACK: usize = 10;
const LAYER: usize = 11;
pub const ROOT: usize = 0;

#[derive(Clone)]
pub struct Sketch {
    pub settings: String,
    /// The take's first and last frame.
    pub range: [i64; 2],
    pub objects: String,
    pub connections: String,
    pub last_id: usize,
}

/// From names and values: `"InheritType 2; Lcl Scaling 1,2,3"`.
fn properties(list: &str) -> String {
    let property = |(name, value): (&str, &str)| {
        let kind = match name {
            _ if name.starts_with("Lcl") => name,
            "Visibility" | "DeformPercent" | "UnitScaleFactor" => "Number",
            "RotationActive" => "bool",
            "InheritType" | "RotationOrder" | "TimeMode" => "enum",
            _ if name.starts_with("Local") => "KTime",
            _ if value.contains(',') => "Vector3D",
            _ => "int",
        };
        let flags = if kind == name || kind == "Number" { "A" } else { "" };
        format!("P: \"{name}\", \"{kind}\", \"\", \"{flags}\",{value}\n")
    };
    format!(
        "Properties70: {{\n{}}}\n",
        String::from_iter(list.split(';').filter_map(|it| it.trim().rsplit_once(' ')).map(property))
    )
}

pub fn array(name: &str, values: &str) -> String {
    format!("{name}: *{} {{\na: {values}\n}}\n", values.split(',').count())
}

impl Sketch {
    pub fn new() -> Self {
        let settings = "UnitScaleFactor 1; TimeMode 11".to_owned();
        Self { settings, range: [0, 10], objects: String::new(), connections: String::new(), last_id: 100 }
    }

    /// `kind` is as in `Model::Hips`, after the record's name.
    pub fn object(&mut self, record: &str, name: &str, subclass: &str, content: &str, parent: usize) -> usize {
        self.last_id += 1;
        writeln!(self.objects, "{record}: {}, \"{name}\", \"{subclass}\" {{\n{content}}}", self.last_id).unwrap();
        self.connect(self.last_id, parent, "");
        self.last_id
    }

    pub fn connect(&mut self, child: usize, parent: usize, property: &str) {
        match property {
            "" => writeln!(self.connections, "C: \"OO\",{child},{parent}"),
            _ => writeln!(self.connections, "C: \"OP\",{child},{parent}, \"{property}\""),
        }
        .unwrap();
    }

    pub fn node(&mut self, kind: &str, name: &str, parent: usize, list: &str) -> usize {
        let content = format!("Version: 232\n{}", properties(&format!("DefaultAttributeIndex 0; {list}")));
        self.object("Model", &format!("Model::{name}"), kind, &content, parent)
    }

    pub fn bone(&mut self, name: &str, parent: usize, list: &str) -> usize {
        let node = self.node("LimbNode", name, parent, list);
        self.object("NodeAttribute", "NodeAttribute::", "LimbNode", "TypeFlags: \"Skeleton\"\n", node);
        node
    }

    /// Linear keys, as frames and values. `part` is `X`, `Y`, `Z` or the property's own name.
    pub fn key(&mut self, object: usize, property: &str, parts: &[(&str, &[(i64, f32)])]) {
        let defaults =
            String::from_iter(parts.iter().map(|(part, _)| format!("P: \"d|{part}\", \"Number\", \"\", \"A\",0\n")));
        let node = self.object(
            "AnimationCurveNode",
            "AnimCurveNode::",
            "",
            &format!("Properties70: {{\n{defaults}}}\n"),
            LAYER,
        );
        self.connect(node, object, property);
        for (part, keys) in parts {
            let list = |text: fn(&(i64, f32)) -> String| Vec::from_iter(keys.iter().map(text)).join(",");
            let content = [
                "KeyVer: 4008\n".to_owned(),
                array("KeyTime", &list(|(frame, _)| (frame * TICKS_PER_FRAME).to_string())),
                array("KeyValueFloat", &list(|(_, value)| value.to_string())),
                array("KeyAttrFlags", "4"),
                array("KeyAttrDataFloat", "0,0,0,0"),
                array("KeyAttrRefCount", &keys.len().to_string()),
            ];
            self.last_id += 1;
            writeln!(
                self.objects,
                "AnimationCurve: {}, \"AnimCurve::\", \"\" {{\n{}}}",
                self.last_id,
                content.concat()
            )
            .unwrap();
            self.connect(self.last_id, node, &format!("d|{part}"));
        }
    }

    /// One concave polygon of five corners and 300 cm², in the XY plane. Returns the node and its geometry.
    pub fn pentagon(&mut self, name: &str, parent: usize, list: &str) -> [usize; 2] {
        let node = self.node("Mesh", name, parent, list);
        let content = [
            array("Vertices", "0,0,0,20,0,0,20,20,0,10,10,0,0,20,0"),
            array("PolygonVertexIndex", "0,1,2,3,-5"),
            "LayerElementUV: 0 {\nMappingInformationType: \"ByVertice\"\nReferenceInformationType: \"Direct\"\n"
                .to_owned(),
            array("UV", "0,0,1,0,1,1,0.5,0.5,0,1") + "}\n",
        ];
        [node, self.object("Geometry", "Geometry::", "Mesh", &content.concat(), node)]
    }

    /// Binds corners to a bone that was `x` cm along X.
    pub fn skin(&mut self, geometry: usize, bones: &[(usize, f32, &str, &str)]) {
        let skin = self.object("Deformer", "Deformer::", "Skin", "Version: 101\n", geometry);
        for &(bone, x, corners, weights) in bones {
            let shift = |name, x: f32| array(name, &format!("1,0,0,0,0,1,0,0,0,0,1,0,{x},0,0,1"));
            let content = [
                array("Indexes", corners),
                array("Weights", weights),
                shift("Transform", -x),
                shift("TransformLink", x),
            ];
            let cluster = self.object("Deformer", "SubDeformer::", "Cluster", &content.concat(), skin);
            self.connect(bone, cluster, "");
        }
    }

    /// It moves corner 2 by 10 cm along Z. Returns its channel.
    pub fn shape(&mut self, geometry: usize, name: &str, percent: f32) -> usize {
        let deformer = self.object("Deformer", "Deformer::face", "BlendShape", "Version: 100\n", geometry);
        let content = properties(&format!("DeformPercent {percent}")) + &array("FullWeights", "100");
        let channel = self.object("Deformer", &format!("SubDeformer::{name}"), "BlendShapeChannel", &content, deformer);
        self.object(
            "Geometry",
            "Geometry::shape",
            "Shape",
            &(array("Indexes", "2") + &array("Vertices", "0,0,10")),
            channel,
        );
        channel
    }

    /// A material on `node`, with a colour texture at this path.
    pub fn textured(&mut self, node: usize, path: &str) {
        let material = self.object("Material", "Material::Paint", "", "ShadingModel: \"lambert\"\n", node);
        let content = format!("FileName: \"{path}\"\nRelativeFilename: \"{path}\"\n");
        let texture = self.object("Texture", "Texture::", "", &content, material);
        self.connect(texture, material, "DiffuseColor");
    }

    pub fn bytes(&self) -> Vec<u8> {
        let [start, stop] = self.range.map(|frame| frame * TICKS_PER_FRAME);
        let (settings, range) =
            (properties(&self.settings), properties(&format!("LocalStart {start}; LocalStop {stop}")));
        let Self { objects, connections, .. } = self;
        let kinds = [
            "Model",
            "NodeAttribute",
            "Geometry",
            "Deformer",
            "AnimationStack",
            "AnimationLayer",
            "AnimationCurveNode",
            "AnimationCurve",
        ];
        let definitions = String::from_iter(kinds.map(|kind| format!("ObjectType: \"{kind}\" {{\nCount: 1\n}}\n")));
        format!(
            "; FBX 7.4.0 project file\nFBXHeaderExtension: {{\nFBXHeaderVersion: 1003\nFBXVersion: 7400\n}}\n\
             GlobalSettings: {{\nVersion: 1000\n{settings}}}\nDefinitions: {{\nVersion: 100\nCount: 8\n{definitions}}}\n\
             Objects: {{\n{objects}\
             AnimationStack: {STACK}, \"AnimStack::Take\", \"\" {{\n{range}}}\n\
             AnimationLayer: {LAYER}, \"AnimLayer::\", \"\" {{\n}}\n}}\n\
             Connections: {{\nC: \"OO\",{LAYER},{STACK}\n{connections}}}\n"
        )
        .into()
    }
}

/// Z-up and in inches, with every rotation order, pre- and post-rotations and pivots, and a take from frame 5 to 15.
pub fn awkward_chain() -> Sketch {
    let mut sketch = Sketch { range: [5, 15], ..Sketch::new() };
    sketch.settings = "UnitScaleFactor 2.54; TimeMode 11; UpAxis 2; UpAxisSign 1; FrontAxis 1; FrontAxisSign -1; CoordAxis 0; CoordAxisSign 1".into();
    // The SDK misplaces a top node's pivots as it turns a scene upright.
    let mut parent = sketch.bone("Top", ROOT, "");
    for order in 0..6 {
        let list = format!(
            "RotationActive 1; RotationOrder {order}; InheritType 1; PreRotation 10,-20,30; PostRotation 5,15,-25; \
             RotationOffset 1,0,2; RotationPivot 0,3,1; ScalingOffset 1,1,0; ScalingPivot 2,0,1; Lcl Translation 9,2,5; \
             Lcl Rotation 40,25,-35; Lcl Scaling 1.1,1.1,1.1"
        );
        parent = sketch.bone(&format!("rig:Bone{order}"), parent, &list);
        sketch.key(
            parent,
            "Lcl Rotation",
            &[("X", &[(5, 0.0), (15, 400.0)]), ("Y", &[(5, 20.0), (15, 130.0)]), ("Z", &[(5, 0.0), (15, -50.0)])],
        );
    }
    sketch
}

/// An arm along X whose forearm is turned to Y, and whose upper arm grows to `scale` during the take.
pub fn scaled_arm(inherit_type: u8, scale: [f32; 3]) -> Sketch {
    let mut sketch = Sketch::new();
    let upper = sketch.bone("Upper", ROOT, "");
    let lower = sketch.bone(
        "Lower",
        upper,
        &format!("InheritType {inherit_type}; Lcl Translation 10,0,0; Lcl Rotation 0,0,90"),
    );
    sketch.bone("Hand", lower, "InheritType 1; Lcl Translation 10,0,0");
    let [x, y, z] = scale.map(|size| [(0, 1.0), (10, size)]);
    sketch.key(upper, "Lcl Scaling", &[("X", &x), ("Y", &y), ("Z", &z)]);
    sketch
}

/// A pentagon on two bones, with corner 4 left unweighted, and a smile that grows from 20% to 100%.
pub fn talker() -> Sketch {
    let mut sketch = Sketch::new();
    let neck = sketch.bone("Neck", ROOT, "");
    let head = sketch.bone("Head", neck, "Lcl Translation 20,0,0");
    let [_, geometry] = sketch.pentagon("Face", ROOT, "");
    sketch.skin(geometry, &[(neck, 0.0, "0,3", "1,0.5"), (head, 20.0, "1,2,3", "1,1,0.5")]);
    sketch.shape(geometry, "face.frown", 50.0);
    let smile = sketch.shape(geometry, "face.smile", 0.0);
    sketch.key(smile, "DeformPercent", &[("DeformPercent", &[(0, 20.0), (10, 100.0)])]);
    sketch.key(head, "Lcl Translation", &[("X", &[(0, 20.0), (10, 30.0)])]);
    sketch
}
