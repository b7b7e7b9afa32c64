// A spherical cap in the r-z half-plane, in metres. dropwise refines it, so it can be coarse.
a = 10e-6;           // base radius
theta = 60 * Pi/180; // contact angle, below 180 degrees
R = a / Sin(theta);
h = a / 3;

Point(1) = {0, 0, 0, h};
Point(2) = {a, 0, 0, h};
Point(3) = {0, R * (1 - Cos(theta)), 0, h};
Point(4) = {0, -R * Cos(theta), 0, h};
Line(1) = {1, 2};
Circle(2) = {2, 4, 3};
Line(3) = {3, 1};
Curve Loop(1) = {1, 2, 3};
Plane Surface(1) = {1};

Physical Curve("E1") = {1};
Physical Curve("E2") = {3};
Physical Curve("E3") = {2};
Physical Surface("liquid") = {1};
Mesh.ElementOrder = 4;
