fn main(){dropwise::droplet::tune()}
