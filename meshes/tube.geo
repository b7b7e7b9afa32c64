// A tube of radii 1 and 2 m and height 1 m. With k = 1 it carries 2 pi/ln 2 W per kelvin.
h = 0.4;
Point(1) = {1, 0, 0, h}; Point(2) = {2, 0, 0, h}; Point(3) = {2, 1, 0, h}; Point(4) = {1, 1, 0, h};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

Physical Curve("inner") = {4};
Physical Curve("outer") = {2};
Physical Surface("wall") = {1};
Mesh.ElementOrder = 1;
