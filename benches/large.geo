// A 60° cap of base radius 1 m in uniform, unstructured triangles: about `vertices` vertices.
DefineConstant[vertices = 250000];
R = 1 / Sin(Pi/3);
area = R^2 * (Pi/3 - Sin(Pi/3) * Cos(Pi/3)) / 2;
h = Sqrt(area / (vertices * Sqrt(3)/2));

Point(1) = {0, 0, 0, h}; Point(2) = {1, 0, 0, h}; Point(3) = {0, R/2, 0, h}; Point(4) = {0, -R/2, 0, h};
Line(1) = {1, 2}; Circle(2) = {2, 4, 3}; Line(3) = {3, 1};
Curve Loop(1) = {1, 2, 3};
Plane Surface(1) = {1};

Physical Curve("E1") = {1};
Physical Curve("E2") = {3};
Physical Curve("E3") = {2};
Physical Surface("liquid") = {1};
// Delaunay: the default algorithm would make a nearly regular lattice, which flatters a solver.
Mesh.Algorithm = 5;
Mesh.MeshSizeFactor = 1.07;
