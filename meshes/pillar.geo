// A hemispherical drop of radius 10 µm on a pillar of the same radius, in micrometres.
h = 4;
Point(1) = {0, 0, 0, h}; Point(2) = {10, 0, 0, h}; Point(3) = {0, 10, 0, h};
Point(4) = {0, -20, 0, h}; Point(5) = {10, -20, 0, h};
Line(1) = {1, 2}; Circle(2) = {2, 1, 3}; Line(3) = {3, 1};
Line(4) = {1, 4}; Line(5) = {4, 5}; Line(6) = {5, 2};
Curve Loop(1) = {1, 2, 3};
Plane Surface(1) = {1};
Curve Loop(2) = {4, 5, 6, -1};
Plane Surface(2) = {2};

Physical Curve("interface") = {2};
Physical Curve("foot") = {5};
Physical Surface("liquid") = {1};
Physical Surface("pillar") = {2};
Mesh.ElementOrder = 3;
